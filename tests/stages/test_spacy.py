import pytest

import clarkpy

spacy = pytest.importorskip("spacy", reason="the extra spacy is not installed")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """It holds a pipeline, `nlp`, of rules alone."""
    nlp = spacy.blank("en")
    words = nlp.add_pipe("attribute_ruler")
    words.add([[{"ORTH": "flew"}]], {"POS": "VERB", "TAG": "VBD", "LEMMA": "fly"})
    words.add([[{"NORM": "not"}]], {"POS": "PART", "TAG": "Polarity=Neg"})
    words.add([[{"ORTH": "."}]], {"POS": "PUNCT", "LEMMA": "."})
    names = {"Anna Lee": "PERSON", "New York": "GPE", "Monday": "DATE", "Titanic": "SHIP"}
    nlp.add_pipe("entity_ruler").add_patterns([{"pattern": name, "label": label} for name, label in names.items()])
    nlp.to_disk((folder := tmp_path_factory.mktemp("spacy")) / "nlp")
    nlp.add_pipe("merge_entities")
    nlp.to_disk(folder / "merging")
    return folder


@pytest.fixture
def apply(folder):
    def apply(xml, options="", pipeline="nlp"):
        (folder / "c.toml").write_text(f'[[stage]]\nkind = "spacy"\npipeline = "{pipeline}"\n{options}')
        cascade, document = clarkpy.Cascade.load(folder / "c.toml"), clarkpy.Document.parse(xml)
        cascade.apply(document)
        result = clarkpy.Document.parse(str(document))
        cascade.apply(document)
        assert str(document) == str(result)
        document.strip()
        assert str(document) == xml
        return result

    return apply


@pytest.mark.parametrize("pipeline", ["nlp", "merging"])
def test_tokens_tags_lemmas_and_names(apply, pipeline):
    document = apply("<p>Anna\n  Lee fl<hi>ew</hi> to New&#160;York on Monday. Titanic didn't.</p>", pipeline=pipeline)
    assert document.xpath("//w/string()")[-3:] == ["Titanic", "did", "n't"]
    assert document.xpath("//*[@msd]/concat(., ' ', @msd, ' ', @lemma)") == ["flew VERB fly", "n't PART "]
    assert document.xpath("//np/concat(@type, ' ', count(w))") == ["PersNE 2", "LocNE 2", "OtherNE 1"]


def test_a_grammar_runs_on_top(apply, folder):
    (folder / "g.clark").write_text('@value tag\n<goal>\\w</goal> -> <"VBD">, "to" : <"LocNE"> :')
    rest = 'tagset = "fine"\n[[stage]]\nkind = "sentences"\n[[stage]]\nkind = "grammar"\nfile = "g.clark"'
    document = apply("<p>She flew to New York. He did not.</p>", rest)
    assert document.xpath("//s[1]/goal/string()") == ["New York"]
    assert document.xpath("//s[2]//@msd") == ["Polarity:Neg"]


def test_what_a_tei_document_has_is_kept(apply):
    body = '<p><name>Anna</name> Lee <w msd="V">flew</w> <w>didn\'t</w> <phr>to New York</phr> <phr>Anna</phr> Lee</p>'
    document = apply(f'<TEI xmlns="http://www.tei-c.org/ns/1.0"><text><body>{body}</body></text></TEI>')
    assert document.xpath("//w[@lemma]/string(@msd)") == ["V"]
    assert "didn't" in document.xpath("//w/string()")
    assert document.xpath("//phr/placeName/string()") == ["New York"]
    assert document.xpath("//persName/string()") == ["Anna Lee"]
    assert document.xpath("//persName/phr/string()") == ["Anna"]


def test_only_names_with_labels_of_ones_own(apply):
    document = apply("<p>Titanic flew on Monday</p>", 'take = ["names"]\nlabels = {DATE = "date", SHIP = ""}')
    assert document.xpath("/p//*/concat(name(), ' ', .)") == ["date Monday"]


def test_a_blank_pipeline_gives_tokens(apply):
    assert apply("<p>l'eau</p>", pipeline="blank:it").xpath("//w/string()") == ["l'", "eau"]


@pytest.mark.parametrize(
    "pipeline, options, message",
    [
        ("xx_none_sm", "", "c.toml:3:.*spacy download xx_none_sm"),
        ("../none", "", "neither a folder nor an installed pipeline"),
        (".", "", 'no file "./config.cfg"'),
        ("json", "", "cannot load the pipeline"),
        ("nlp", 'take = ["lemma"]', "Did you mean lemmas"),
        ("nlp", 'labels = {PER = "<np>"}', "cannot read the element"),
    ],
)
def test_mistakes(apply, pipeline, options, message):
    with pytest.raises(clarkpy.GrammarError, match="(?s)" + message):
        apply("<p/>", options, pipeline)
