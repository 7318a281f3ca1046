"""libxml2 and elementpath must give the same results, and a quick answer the same as a full reading."""

import random
from pathlib import Path

import pytest

import clarkpy
from clarkpy.document.document import draft_of
from clarkpy.document.xpath import XPath
from clarkpy.document.xpath_functions import TREE
from clarkpy.document.xpath_libxml2 import _AXES

FUNCTIONS = ["starts-with", "ends-with", "contains", "substring-after", "substring-before", "concat"]
TEXTS = ["", "", "x", "xy", " ", " x\u00a0 y", "1", "01", "<!--c-->x", "<![CDATA[y]]>x", "я"]
AXES = [""] * 8 + [f"{axis}::" for axis in _AXES if axis != "attribute"]


def tree_of(xml):
    return draft_of(clarkpy.Document.parse(xml)).tree()


def element(pick, depth):
    name = pick(["a", "a", "b", "w", "o:a"])
    attributes = pick(["", ' n="1"', ' n="01" m="x"', ' m="xy"', ' m=""'])
    content = "".join(element(pick, depth - 1) + pick(TEXTS) for _ in range(pick([0, 2, 3]) if depth else 0))
    return f"<{name}{attributes}>{pick(TEXTS)}{content}</{name}>"


def path(pick, depth):
    def step():
        tests = "".join(f"[{condition(pick, depth - 1)}]" for _ in range(pick([0, 0, 1, 2]) if depth else 0))
        return pick([pick(AXES) + pick(["a", "b", "w", "*", "*", "o:a", "*:a"])] * 9 + ["..", "."]) + tests

    ends = ["", "", "", "/@n", "/@*", "/text()", "//text()[normalize-space()]", "//@m", "/text()[1]"]
    return step() + pick(["", pick(["/", "//"]) + step()]) + pick(ends)


def condition(pick, depth):
    text, other = (
        pick(["@n", "@m", ".", "'x'", "''", "'1'", "local-name()", "normalize-space()", "a[1]", "form()"]) for _ in "12"
    )
    some = path(pick, depth)
    return pick(
        [
            *("1", "2", "last()", "position() < last() - 1", some, f"not({some})", f"count({some}) > 1"),
            *(f"{some} = {text}", f"{text} != {other}", f"{some} | b", f"{some} and {text}", f"empty({some})"),
            f"{pick(FUNCTIONS)}({text}, {other})",
            *(f"string-length({text}) = 1", f"like({text}, 'x#')", "tag() = 'unknown'"),
        ]
    )


@pytest.mark.parametrize("seed", range(6))
def test_both_routes_agree(seed):
    pick, answered = random.Random(seed).choice, 0
    namespace = ' xmlns="urn:d"' * (seed % 2)
    tree = tree_of(f'<a{namespace} xmlns:o="urn:o">{element(pick, 3)}x{element(pick, 2)}{element(pick, 2)}</a>')
    TREE.set(tree)
    for _ in range(150):
        context = pick([None, None, pick(list(tree.nodes))])
        some = ("//" if context is None else "") + path(pick, pick([1, 1, 2]))
        xpath = XPath(pick([some, some, some, f"count({some})", f"{some} | //b", f"exists({some})"]))
        if (quick := xpath._on_libxml2(tree, context)) is not None:
            assert quick == xpath._on_elementpath(tree, context), xpath.expression
            answered += bool(quick)
    assert answered > 15


@pytest.mark.parametrize(
    ("expression", "is_quick"),
    [
        ("//w[starts-with(@msd,'Np')]", True),
        ("//*[local-name()='body']//text()[normalize-space()]", True),
        ("//s//w | //pc", True),
        ("//w[like(tag(), 'N#')]/../@n", True),
        ("//w[@n = 1]", False),
        ("//w[@n < '2']", False),
        ("//s[contains(w, 'a')]", False),
        ("//s[count(.//np//w) > 1]", False),
        ("/s/..", False),
    ],
)
def test_which_route(expression, is_quick):
    TREE.set(tree := tree_of("<s><w>a</w></s>"))
    assert (XPath(expression)._on_libxml2(tree, None) is not None) == is_quick


def test_quick_texts_and_lines_are_those_of_the_reading():
    odd = """<!-- <w> --><p xmlns:o="urn:o">
    \r\n<w part="I">a</w><w\n part="F">b</w>\r<w xml:id="x">c</w><w prev="#x">d</w>
    <del><w>e</w></del><![CDATA[<w>]]><o:w>f</o:w><w>g\u00adh</w><w> i</w><w>j<w>k</w></w><w norm="l"/><pc>-</pc></p>"""
    for xml in (
        odd,
        odd.replace("\r", ""),
        "<p>" + "\n" * 70_000 + "<w/>\n<w/></p>",
        (Path(__file__).parents[2] / "corpora/tagged-bg.xml").read_bytes(),
    ):
        tree = tree_of(xml)
        lines = tree.lines(tree.nodes)
        for element, node in tree.nodes.items():
            assert tree.passages.text(element) == tree.passages.text_as_read(node)
            assert lines[element] == tree.lines({element})[element] == tree.source.place(node.start).line


def test_functions_follow_edits_and_leave_names_free():
    document = clarkpy.Document.parse("<p><form>a<del>x</del></form> <tag>b</tag></p>")
    assert document.xpath("text-of(/p/form), string(//tag)") == ["a", "b"]
    document.root[0].text = "c"
    assert document.xpath("//form ! text-of()") == ["c"]
