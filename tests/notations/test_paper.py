"""The example rules of Osenova and Kolkovska, "Combining the named-entity recognition task and NP chunking
strategy for robust pre-processing", with their quotes repaired.

A sentence is written `form/tag`, with brackets round what must be matched. Each runs in four layouts of tokens.
"""

import re

import pytest

import clarkpy

LAYOUTS = {
    "BulTreeBank": ("<w><ph>{0}</ph><aa>{1};Xx</aa><ta>{1}</ta></w>", "<w><ph>{0}</ph></w>", "<pt>{0}</pt>"),
    "TEI": ('<w msd="{1}">{0}</w>', "<w>{0}</w>", "<pc>{0}</pc>"),
    "ParlaMint": ('<w pos="{1}" msd="UPosTag=X">{0}</w>', "<w>{0}</w>", "<pc>{0}</pc>"),
    "CLaRK": ('<tok aa="{1};Xx" ana="{1}">{0}</tok>', "<tok>{0}</tok>", "<pt>{0}</pt>"),
}
TA = "@value tag\n"
PERSON, PLACE = '<np type="PersNE">', '<np type="LocNE">'
NAME = '<$CYRwc, ("N#"|"unknown")>'
AFTER_PREPOSITION = """<"R"> : <"D">*,
    <("Ps#sml#"|"Psx#sml#"|"Pd#sm"|"Pi#sm"|"Prp#sm"|"Pf#sm"|"P#sm#"|"Pn#sm"|"Pc#sm"|
    "Pc#sm#"|"M@ms#"|"Ams@"|"V#car@sm#"|"V#cv#sm#"|"V#cao@sm#")>?,
    <("Psx#t"|"Ps#t")>?,<"D">?,<"V#c#s#">?,<"Ams@">*,<"M#ms#">?,<"N@msi"> :"""
MODIFIED_NAME = """<("Ps#l#"|"Psx#l#"|"Pd#"|"Pi#"|"Prp#"|"Pf#"|"P##"|"Pn#"|"Pc#"|"M#"|"A#"|"V#car#"|"V#cv#"|
    "V#cao#")>,<("Psx#t"|"Ps#t")>?,<",">?,<"C">?,<"D">?,<"V#c#">?,<"A#">*,<"M#">?,<"NEorg"|"NEpers"|"NEloc">"""
APPOSITION = """: <$CYRwc,("N#"|"unknown")> : <",">,<$CYRws,"Ps#">?,<$CYRws,"A#">?,
    <("сестра"|"брат"|"майка"|"баща"|"директор"|"шеф"), "N#">"""

RULES = {
    "pronoun as head": (
        TA,
        '<np type="common" gram="Nnsi">',
        '<("A#"|"Pd#")>,<("Pneos-n"|"Pfeos-n")>',
        "[голямо/Ansi нищо/Pneos-n] е/Vxitf-r3s [това/Pde-os-n нещо/Pfeos-n] , не/Tn нещо/Pfeos-n друго/Ansi",
    ),
    "direction by wildcard": (
        "",
        PLACE,
        '<("Запад#"|"Север#"|"Източ#"|"Юг#"|"Сред#"),"A#">, <$CYRwc, ("N#"|"unknown")>',
        "от/R [Западна/Afsi Европа/Npfsi] до/R [Северна/Afsi Нарния] и/Cp Средна/Afsi гора/Ncfsi",
    ),
    "direction by word": (
        "",
        PLACE,
        '<("Източна"|"Западна"|"Северна"|"Южна"|"Средна"), "A#">, <$CYRwc, ("N#"|"unknown")>',
        "[Източна/Afsi Европа/Npfsi] и/Cp [Южна/Afsi Корея] , не/Tn Стара/Afsi Загора/Npfsi",
    ),
    "capitalised words": (
        "",
        PERSON,
        f"{NAME},{NAME}+",
        "[Иван/Npmsi Петров/Npmsi Иванов/Npmsi] чу/Vpptf-o3s [Елтън Джон] и/Cp Elton John с/R Мария/Npfsi",
    ),
    "place phrase": (
        "",
        PLACE,
        '<$CYRwc, "A#">,\n  <("бряг"|"море"|"село"|"град"|"низина"|"връх"|"планина"|"проход"), "N#">',
        "[Черни/Amsi връх/Ncmsi] , [Черно/Ansi море/Ncnsi] и/Cp синьо/Ansi море/Ncnsi",
    ),
    "apposition as right context": (
        "",
        PERSON,
        APPOSITION,
        "[Амелия] , моята/Psol-s1fd хубава/Afsi сестра/Ncfsi , и/Cp [Иво/Npmsi] , шеф/Ncmsi в/R Русе , град/Ncmsi",
    ),
    "preposition as left context": (
        TA,
        "<np>",
        AFTER_PREPOSITION,
        "с/R [много/D добре/D написан/Vpptcv--smi нов/Amsi роман/Ncmsi] дойде/Vppif-o3s много/D нов/Amsi гост/Ncmsi",
    ),
    "vocative": (
        TA,
        "<np>",
        '<"N#v">,<("Ps#li"|"Ps#li#"|"A#")>',
        "[Боже/Ncms-v мой/Psol-smli] , [друже/Ncms-v стар/Amsi] , бог/Ncmsi мой/Psol-smli",
    ),
}


def sentence(text, layout, opening="", closing=""):
    tagged, untagged, punctuation = LAYOUTS[layout]

    def token(found):
        if found[0] in "[]":
            return opening if found[0] == "[" else closing
        form, _, tag = found[0].partition("/")
        return (tagged if tag else untagged if form.isalpha() else punctuation).format(form, tag)

    return "<s>" + re.sub(r"[\[\]]|[^\s\[\]]+", token, text) + "</s>"


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("name", RULES)
def test_rule(annotate, name, layout):
    value, opening, expression, text = RULES[name]
    result = annotate(sentence(text, layout), rf"{value}{opening}\w</np> -> {expression}")
    assert result == sentence(text, layout, opening, "</np>")


@pytest.mark.parametrize("name", RULES)
def test_rule_with_xpath_keys(annotate, name):
    value, opening, expression, text = RULES[name]
    keys = "ta" if value else "ph, (ta, 'unknown')[1]"
    result = annotate(sentence(text, "BulTreeBank"), f"@value w = {keys}\n{opening}\\w</np> -> {expression}")
    assert result == sentence(text, "BulTreeBank", opening, "</np>")


@pytest.mark.parametrize("name", ["pronoun as head", "direction by wildcard"])
def test_a_category_written_without_the_match_still_holds_it(annotate, name):
    value, opening, expression, text = RULES[name]
    result = annotate(sentence(text, "TEI"), f"{value}{opening}</np> -> {expression}")
    assert result == sentence(text, "TEI", opening, "</np>")


def test_words_over_bare_text_and_a_cascade_over_their_elements(annotate):
    words = r"""
        <Det>\w</Det> -> "the"|"a"
        <N>\w</N> -> "telescope"|"garden"|"boy"
        <Adj>\w</Adj> -> "slow"|"quick"|"lazy"
        <V>\w</V> -> "walks"|"see"|"sees"|"saw"
        <Prep>\w</Prep> -> "above"|"with"|"in"
    """
    assert annotate("<s>a lazy boy walks in the garden, alone</s>", words, r"<NP>\w</NP> -> <Det>, <Adj>*, <N>") == (
        "<s><NP><Det>a</Det> <Adj>lazy</Adj> <N>boy</N></NP> <V>walks</V> <Prep>in</Prep> "
        "<NP><Det>the</Det> <N>garden</N></NP>, alone</s>"
    )


@pytest.mark.parametrize(("description", "names"), [("<p>", ["p"]), ("<@>", ["p", "N"]), ("<#>", ["p", "N", "Det"])])
def test_tag_descriptions(annotate, description, names):
    result = annotate("<div><p>a</p> <N>b</N> <Det>c</Det> d</div>", f"@within /div\n<x>\\w</x> -> {description}")
    assert re.findall(r"<x><(\w+)>", result) == names
    assert result.count("<x>") == len(names)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_modifiers_before_a_name_element(annotate, layout):
    text = "[хубавата/Afsd Мария/Npfsi] и/Cp [вашата/Psol-p2fd нова/Afsi Демократична/Afsi партия/Ncfsi] без/R Иван"
    names = r"""
        <np type="NEpers">\w</np> -> "Мария" | "Иван"
        <np type="NEorg">\w</np> -> "Демократична", "партия"
    """
    document = clarkpy.Document.parse(
        annotate(sentence(text, layout), names, rf'{TA}<np type="complex">\w</np> -> {MODIFIED_NAME}')
    )
    assert document.xpath("//np[@type='complex']/string-join(*/(@type, 'word')[1], ' ')") == [
        "word NEpers",
        "word word NEorg",
    ]
    assert document.xpath("/s/np/string(@type)") == ["complex", "complex", "NEpers"]


IDENTIFIED = "[Президентът/Ncmsf Първанов/Npmsi] видя/Vpptf-o3s [Река/Ncfsi Дунав] и/Cp Иван/Npmsi Иванов/Npmsi"


def test_semantic_classes_as_a_key(annotate):
    xml = (
        '<s><w sem="title" ta="Ncmsf">Президентът</w> <w ta="Npmsi">Първанов</w> <w ta="Cp">и</w> '
        '<w sem="geographical object" ta="Ncfsi">Река</w> <w ta="unknown">Дунав</w></s>'
    )
    rule = f'<("title"|"rank"|"profession"|"geographical object"), "N#">,{NAME}+'
    result = annotate(xml, f'@value w = (@sem, .)[1], @ta\n<np type="weak">\\w</np> -> {rule}')
    assert clarkpy.Document.parse(result).xpath("//np/string()") == ["Президентът Първанов", "Река Дунав"]


def test_semantic_classes_from_word_lists_go_before_the_rule_for_persons(write):
    write("titles.txt", "Президентът\n")
    write("places.txt", "Река\n")
    grammar = rf"""
        @list title = titles.txt
        @list geographical-object = places.txt
        <np type="weak">\w</np> -> <($title|$geographical-object), "N#">,{NAME}+
        {PERSON}\w</np> -> {NAME},{NAME}+
    """
    document = clarkpy.Document.parse(sentence(IDENTIFIED, "TEI"))
    clarkpy.Grammar.load(write("names.clark", grammar)).apply(document)
    assert document.xpath("//np/concat(@type, ' ', .)") == [
        "weak Президентът Първанов",
        "weak Река Дунав",
        "PersNE Иван Иванов",
    ]
