import clarkpy


def conllu(corpus):
    def row(number, form, tag, lemma):
        return f"{number}\t{form}\t{lemma}\t_\t{tag or 'punct'}\t_\t_\t_\t_\t_\n"

    return "\n".join("".join(row(n, *word) for n, word in enumerate(sentence, 1)) for sentence in corpus)


def xml(corpus):
    def token(form, tag, lemma):
        return f'<w pos="{tag}" lemma="{lemma}">{form}</w>' if tag else f'<pc lemma="{lemma}">{form}</pc>'

    return '<text xml:lang="en">' + "".join(f"<s>{' '.join(token(*w) for w in s)}</s>" for s in corpus) + "</text>"


def test_conllu_and_xml_give_the_same_bytes_each_time(cli, write, tmp_path, toy_corpus, toy_model):
    done = cli("train", "tagger", write("a.conllu", conllu(toy_corpus)), "-o", "a.model", "--language", "en")
    assert "Network: 100%" in done.err and "Wrote a.model: 6 tags" in done.err
    cli("train", "tagger", write("b.xml", xml(toy_corpus)), "-o", "b.model")
    assert (tmp_path / "a.model").read_bytes() == (tmp_path / "b.model").read_bytes() == toy_model.read_bytes()


def test_a_corpus_without_tags_is_refused(cli, write, tmp_path):
    done = cli("train", "tagger", write("a.xml", "<p>No tags here.</p>"), "-o", "a.model")
    assert (done.returncode, "a.xml: no word has a tag" in done.err) == (1, True)
    assert not (tmp_path / "a.model").exists()


def test_only_a_model_is_replaced(cli, write, toy_corpus):
    corpus = write("a.xml", xml(toy_corpus))
    done = cli("train", "tagger", corpus, "-o", corpus)
    assert (done.returncode, "not replaced" in done.err) == (2, True)
    assert corpus.read_text() == xml(toy_corpus)


def test_a_model_needs_no_cascade(cli, toy_model):
    done = cli("annotate", "-", "--model", toy_model, stdin=b'<p xml:lang="xx">Anna walks Boris.</p>')
    assert '<w msd="VZ" lemma="walk">walks</w>' in done.out


def test_a_model_replaces_or_joins(write, toy_model):
    clarkpy.Cascade.load("bg", models=[toy_model]).apply(document := clarkpy.Document.parse("<p>Anna walks Boris.</p>"))
    assert document.xpath("//w/@msd") == ["NP", "VZ", "NP"]
    write("g.clark", '@value tag\n<x>\\w</x> -> <"VZ">')
    cascade = clarkpy.Cascade.load(write("c.toml", '[[stage]]\nkind = "grammar"\nfile = "g.clark"'), models=[toy_model])
    cascade.apply(document := clarkpy.Document.parse("<p>Anna walks Boris.</p>"))
    assert cascade.stages == ["tokens", "tags", "g"]
    assert document.xpath("string(//x)") == ["walks"]
