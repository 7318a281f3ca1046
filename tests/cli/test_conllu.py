import conllu
import pytest


def table(text):
    return text.replace(" ¦ ", "\t")


TREEBANK = table("""\
# newdoc id = first
# text = Voy al Mar Rojo.
0.1 ¦ yo ¦ yo ¦ PRON ¦ _ ¦ _ ¦ _ ¦ _ ¦ 1:nsubj ¦ _
1 ¦ Voy ¦ ir ¦ VERB ¦ pos=v ¦ Person=1 ¦ 0 ¦ root ¦ 0:root ¦ NER=O
2-3 ¦ al ¦ _ ¦ _ ¦ _ ¦ _ ¦ _ ¦ _ ¦ _ ¦ Note="<x>"
2 ¦ a ¦ a ¦ ADP ¦ sps00 ¦ _ ¦ 4 ¦ case ¦ _ ¦ NER=B-LOC
2.1 ¦ va ¦ ir ¦ VERB ¦ _ ¦ _ ¦ _ ¦ _ ¦ 1:conj ¦ _
3 ¦ el ¦ el ¦ DET ¦ _ ¦ _ ¦ 4 ¦ det ¦ _ ¦ NER=I-LOC
4 ¦ Mar ¦ mar ¦ NOUN ¦ _ ¦ _ ¦ 1 ¦ obl ¦ 1:obl|2.1:obl ¦ Lang=es|NER=I-LOC
5 ¦ Ro\xadjo ¦ rojo ¦ ADJ ¦ _ ¦ _ ¦ 4 ¦ amod ¦ _ ¦ NER=I-LOC|SpaceAfter=No
5.1 ¦ es ¦ ser ¦ AUX ¦ _ ¦ _ ¦ _ ¦ _ ¦ 1:conj ¦ _
6 ¦ . ¦ . ¦ PUNCT ¦ fp ¦ _ ¦ 1 ¦ punct ¦ _ ¦ SpaceAfter=No

1 ¦ " ¦ " ¦ _ ¦ _ ¦ _ ¦ 2 ¦ punct ¦ _ ¦ SpaceAfter=No
2 ¦ 10\xa0000 ¦ 10 000 ¦ NUM ¦ _ ¦ _ ¦ 0 ¦ root ¦ _ ¦ NER=I-ORG|SpaceAfter=No
3 ¦ _ ¦ _ ¦ SYM ¦ _ ¦ _ ¦ 2 ¦ dep ¦ _ ¦ NER=B-EVT

# newdoc
1 ¦ Sí ¦ sí ¦ INTJ ¦ _ ¦ _ ¦ 0 ¦ root ¦ _ ¦ _

# the end
""")
PARLAMINT = """<TEI xmlns="http://www.tei-c.org/ns/1.0" xml:id="d"><text><body><u><seg><s xml:id="s">
<w xml:id="a" msd="UPosTag=VERB|Person=1" pos="V1" lemma="vir">Venho</w>
<w xml:id="b">do<w xml:id="c" norm="de" msd="UPosTag=ADP"/><w xml:id="e" norm="o" msd="UPosTag=DET"/></w>
<name type="LOC"><w xml:id="f" msd="UPosTag=PROPN|XPosTag=Np" join="right">Porto</w></name>
<pc xml:id="g" msd="UPosTag=PUNCT">.</pc>
<linkGrp targFunc="head argument" type="UD-SYN"><link ana="ud-syn:root" target="#s #a"/>
<link ana="ud-syn:case" target="#f #c"/><link ana="ud-syn:det" target="#f #e"/>
<link ana="ud-syn:obl_arg" target="#a #f"/><link ana="ud-syn:punct" target="#a #g"/></linkGrp>
</s></seg></u></body></text></TEI>"""


def imported(run, text):
    return run("import", "conllu", "-", stdin=text.encode()).out


def exported(run, xml, *options):
    return run("export", "conllu", "-", *options, stdin=xml.encode()).out


def test_a_treebank_comes_back_unchanged(run):
    xml = imported(run, TREEBANK)
    assert xml.count('<np type="LocNE">') == 1
    assert exported(run, xml) == TREEBANK


def test_a_treebank_saved_from_a_spreadsheet(run):
    sheet = (
        'ID;FORM;LEMMA;UPOS;XPOS;FEATS;HEAD;DEPREL;DEPS;MISC\n"# text = ;";;;;;;;;;\n1;";";";";PUNCT;_;_;0;root;_;_\n'
    )
    assert exported(run, imported(run, sheet)) == "# text = ;\n1\t;\t;\tPUNCT\t_\t_\t0\troot\t_\t_\n\n"


def test_heads_follow_their_words_when_a_token_is_added(run):
    xml = imported(run, TREEBANK).replace('<w n="1" lemma="ir"', '<w>Ya</w> <w n="1" lemma="ir"')
    words = {word["form"]: word for word in conllu.parse(exported(run, xml))[0]}
    assert (words["al"]["id"], words["va"]["id"]) == ((3, "-", 4), (3, ".", 1))
    assert (words["Mar"]["id"], words["Mar"]["head"]) == (5, 2)
    assert words["Mar"]["deps"] == [("obl", 2), ("obl", (3, ".", 1))]


def test_a_corrected_name_and_space_show_in_misc(run):
    xml = imported(run, TREEBANK).replace("LocNE", "OrgNE").replace("jo</w>", "jo</w> ")
    words = conllu.parse(exported(run, xml))[0]
    assert words.filter(id=5)[0]["misc"] == {"NER": "I-ORG"}


def test_parlamint_keeps_its_syntax(run):
    text = exported(run, PARLAMINT)
    assert text == table("""\
# newdoc id = d
# newpar
# sent_id = s
# text = Venho do Porto.
1 ¦ Venho ¦ vir ¦ VERB ¦ V1 ¦ Person=1 ¦ 0 ¦ root ¦ _ ¦ _
2-3 ¦ do ¦ _ ¦ _ ¦ _ ¦ _ ¦ _ ¦ _ ¦ _ ¦ _
2 ¦ de ¦ _ ¦ ADP ¦ _ ¦ _ ¦ 4 ¦ case ¦ _ ¦ _
3 ¦ o ¦ _ ¦ DET ¦ _ ¦ _ ¦ 4 ¦ det ¦ _ ¦ _
4 ¦ Porto ¦ _ ¦ PROPN ¦ Np ¦ _ ¦ 1 ¦ obl:arg ¦ _ ¦ NER=B-LOC|SpaceAfter=No
5 ¦ . ¦ _ ¦ PUNCT ¦ _ ¦ _ ¦ 1 ¦ punct ¦ _ ¦ _

""")
    assert conllu.parse(text)[0].to_tree().token["form"] == "Venho"


def test_no_text_breaks_a_column(run):
    names = '<np type="OrgNE">Big <np type="LocNE">Oslo</np></np> <date>May</date>'
    xml = f'<p><s><w lemma="a&#9;b">New\nYork</w> {names}</s></p>'
    [words] = conllu.parse(exported(run, xml, "--param", "classes=ORG,LOC,DATE"))
    assert (words[0]["form"], words[0]["lemma"]) == ("New York", "a b")
    assert [word["misc"] and word["misc"]["NER"] for word in words] == [None, "B-ORG", "I-ORG", "B-DATE"]


def spaced(sentence):
    inside = {n for w in sentence if isinstance(w["id"], tuple) for n in range(w["id"][0], w["id"][2] + 1)}
    tokens = [word for word in sentence if word["id"] not in inside]
    return "".join(word["form"] + " " * ("SpaceAfter" not in (word["misc"] or {})) for word in tokens).strip()


def test_the_spacing_gives_the_text(run, letter):
    sentences = conllu.parse(exported(run, run("annotate", "-", "-c", "bg-rules", stdin=letter).out))
    assert len({sentence.metadata["sent_id"] for sentence in sentences}) == len(sentences) > 5
    assert [spaced(sentence) for sentence in sentences] == [sentence.metadata["text"] for sentence in sentences]


@pytest.mark.parametrize("language", ["bg", "es"])
def test_a_real_treebank_comes_back_unchanged(run, real_data, language):
    text = (real_data / language / "treebank.conllu").read_bytes().decode()
    assert exported(run, imported(run, text)) == text


def test_annotating_a_real_treebank_changes_only_misc(run, real_data):
    path = real_data / "bg" / "treebank.conllu"
    before, after = path.read_text("utf-8"), exported(run, run("annotate", path, "-c", "bg").out)
    assert after.count("NER=B-") > 100
    assert [row.split("\t")[:9] for row in after.split("\n")] == [row.split("\t")[:9] for row in before.split("\n")]
    assert after.count("SpaceAfter=No") == before.count("SpaceAfter=No")
