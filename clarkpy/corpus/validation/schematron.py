"""Run ISO Schematron by turning it into a stylesheet: XSLT 1 or 3, as its `queryBinding` asks."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Callable, Iterable, Iterator
from copy import deepcopy
from importlib.util import find_spec
from pathlib import Path

from lxml import etree

from clarkpy.corpus.validation.assembly import Assembly, Fault, child_at
from clarkpy.corpus.validation.local import SCH
from clarkpy.document.tree import Element
from clarkpy.document.xslt import Stylesheet
from clarkpy.errors import ClarkError, DocumentError, GrammarError, Place, install_line, require_extra, warn

_XSLT = "http://www.w3.org/1999/XSL/Transform"
_XSL = "{" + _XSLT + "}"
_MILD_ROLES = frozenset({"warning", "warn", "nonfatal", "info", "information", "hint"})


class Schematron:
    def __init__(self, schema: Element, path: Path) -> None:
        self._path = path
        binding = schema.get("queryBinding", "xslt").lower()
        is_later = binding not in ("xslt", "xslt1", "xpath", "exslt")
        if is_later:
            require_extra("saxonche", "xslt3", f'Schematron with queryBinding "{binding}"', Place(str(path)))
        self._compiled = _Compiled(_expanded(schema, path), path, "3.0" if is_later else "1.0")
        self._stylesheets: dict[int, Stylesheet] = {}
        self._stylesheet()

    def _stylesheet(self) -> Stylesheet:
        """A forked worker needs its own Saxon, and the scratch file is gone by then."""
        if os.getpid() not in self._stylesheets:
            with tempfile.TemporaryDirectory() as scratch:
                (file := Path(scratch, "schematron.xsl")).write_bytes(self._compiled.data)
                try:
                    self._stylesheets[os.getpid()] = Stylesheet(file)
                except GrammarError as error:
                    place = Place(str(self._path), self._compiled.lines.get(error.line))
                    raise GrammarError(error.message.replace("stylesheet", "schema", 1), place, error.hint) from None
        return self._stylesheets[os.getpid()]

    def faults(self, document: Assembly) -> Iterator[Fault]:
        stylesheet, name = self._stylesheet(), document.files[0].source.name
        try:
            report = stylesheet.tree(document.root, {}, name)
        except ClarkError as error:
            cause = error.message.removeprefix(str(stylesheet.path)).lstrip(":0123456789 ")
            raise DocumentError(f"a rule of {self._path} cannot be run: {cause}", Place(name)) from None
        for fault in () if report is None else report:
            element = document.root
            for step in fault.findtext("at", "").split()[1:]:
                element = element if (child := child_at(element, int(step))) is None else child
            is_error = fault.findtext("role", "").lower() not in _MILD_ROLES
            yield Fault(document.place(element), fault.findtext("message", ""), is_error)


def embedded_rules(roots: Iterable[Element], path: Path) -> list[Callable[[Assembly], Iterable[Fault]]]:
    """The rules inside a RELAX NG or XSD schema. They name no binding, and TEI's are in XPath 2."""
    schema = etree.Element(f"{SCH}schema", queryBinding="xslt2")
    for root in roots:
        for part in root.iter(f"{SCH}ns", f"{SCH}let", f"{SCH}pattern"):
            if next(part.iterancestors(f"{SCH}pattern"), None) is None:
                schema.append(deepcopy(part))
    if schema.find(f"{SCH}pattern") is None:
        return []
    if find_spec("saxonche") is None:
        warn(f"its Schematron rules are not checked. For them, run: {install_line('xslt3')}", Place(str(path)))
        return []
    return [Schematron(schema, path).faults]


def _expanded(schema: Element, path: Path) -> Element:
    """With includes and abstract patterns filled in."""
    if all(schema.find(f".//{SCH}{name}") is None for name in ("include", "extends[@href]", "pattern[@is-a]")):
        return schema
    from lxml.isoschematron import iso_abstract_expand, iso_dsdl_include

    try:
        return iso_abstract_expand(iso_dsdl_include(schema)).getroot()
    except etree.XSLTError as error:
        raise GrammarError(f"bad schema: {error}", Place(str(path))) from None


class _Compiled:
    """Each pattern is a mode, in which the first rule that fits a node takes it."""

    def __init__(self, schema: Element, path: Path, version: str) -> None:
        self._schema, self._path = schema, path
        self._origins: dict[Element, int | None] = {}
        prefixes = {"xs": "http://www.w3.org/2001/XMLSchema", **{p: uri for p, uri in schema.nsmap.items() if p}}
        prefixes |= {ns.get("prefix", ""): ns.get("uri", "") for ns in schema.iterfind(f"{SCH}ns")}
        try:
            top = etree.Element(f"{_XSL}stylesheet", version=version, nsmap={**prefixes, "xsl": _XSLT})
        except ValueError as error:
            raise GrammarError(f"bad schema: {error}", Place(str(path))) from None
        top.base = path.as_uri()
        for own in map(deepcopy, schema.iterfind(f"{_XSL}*")):
            if own.tag in (f"{_XSL}include", f"{_XSL}import") and ":" not in own.get("href", ""):
                own.set("href", (path.parent / own.get("href", "")).as_uri())
            top.append(own)
        self._add(top, "variable", schema, name="clarkpy.nodes", select="/ | //node() | //@*")
        report = etree.SubElement(self._add(top, "template", schema, match="/"), "faults")
        phase = next((p for p in schema.iterfind(f"{SCH}phase") if p.get("id") == schema.get("defaultPhase")), None)
        active = None if phase is None else {a.get("pattern") for a in phase.iterfind(f"{SCH}active")}
        self._globals: set[str | None] = set()
        self._define(top, schema)
        if phase is not None:
            self._define(top, phase)
        for number, pattern in enumerate(schema.iterfind(f"{SCH}pattern")):
            if pattern.get("abstract") != "true" and (active is None or pattern.get("id") in active):
                self._add(report, "apply-templates", pattern, select="$clarkpy.nodes", mode=f"pattern{number}")
                self._pattern(top, pattern, f"pattern{number}")
        self.data = etree.tostring(top)
        written = zip(etree.fromstring(self.data).iter(), top.iter(), strict=True)
        #: The schema's line for each line of the stylesheet.
        self.lines = {new.sourceline: self._origins[old] for new, old in written if old in self._origins}

    def _add(self, parent: Element, instruction: str, origin: Element, **attributes: str) -> Element:
        element = etree.SubElement(parent, _XSL + instruction, attributes)
        element.text = element.tail = "\n"
        self._origins[element] = origin.sourceline
        return element

    def _required(self, element: Element, attribute: str) -> str:
        if not (value := element.get(attribute, "").strip()):
            message = f"bad schema: <{etree.QName(element).localname}> needs the attribute {attribute}"
            raise GrammarError(message, Place(str(self._path), element.sourceline))
        return value

    def _let(self, parent: Element, let: Element) -> None:
        variable = self._add(parent, "variable", let, name=self._required(let, "name"))
        if "value" in let.attrib or not len(let):
            variable.set("select", self._required(let, "value"))
        else:
            variable.extend(map(deepcopy, let))

    def _define(self, top: Element, holder: Element) -> list[Element]:
        """Make its variables global. Those whose names are taken are given back."""
        clashing = [let for let in holder.iterfind(f"{SCH}let") if let.get("name") in self._globals]
        for let in holder.iterfind(f"{SCH}let"):
            if let not in clashing:
                self._globals.add(let.get("name"))
                self._let(top, let)
        return clashing

    def _pattern(self, top: Element, pattern: Element, mode: str) -> None:
        clashing = self._define(top, pattern)
        self._add(top, "template", pattern, match="/ | node() | @*", mode=mode, priority="0")
        rules = [rule for rule in pattern.iterfind(f"{SCH}rule") if rule.get("abstract") != "true"]
        for rank, rule in enumerate(reversed(rules), 1):
            context = self._required(rule, "context")
            template = self._add(top, "template", rule, match=context, mode=mode, priority=str(rank))
            for let in clashing:
                self._let(template, let)
                if top.get("version") != "1.0" and (value := let.get("value")):
                    template[-1].set("select", f"root(.) ! ({value})")
            self._rule(template, rule, (rule,))

    def _rule(self, template: Element, rule: Element, chain: tuple[Element, ...]) -> None:
        for part in rule:
            if part.tag == f"{SCH}let":
                self._let(template, part)
            elif part.tag == f"{_XSL}variable":
                template.append(deepcopy(part))
            elif part.tag == f"{SCH}extends":
                name = self._required(part, "rule")
                other = next((r for r in self._schema.iter(f"{SCH}rule") if r.get("id") == name), None)
                if other is None or other in chain:
                    message = f'bad schema: the rule "{name}" is missing, or extends itself'
                    raise GrammarError(message, Place(str(self._path), part.sourceline))
                self._rule(template, other, (*chain, other))
            elif part.tag in (f"{SCH}assert", f"{SCH}report"):
                self._test(template, part, part.get("role") or chain[0].get("role", ""))

    def _test(self, template: Element, part: Element, role: str) -> None:
        test = self._required(part, "test")
        condition = f"not(({test}))" if part.tag == f"{SCH}assert" else test
        fault = etree.SubElement(self._add(template, "if", part, test=condition), "fault")
        etree.SubElement(fault, "role").text = role
        steps = self._add(etree.SubElement(fault, "at"), "for-each", part, select="ancestor-or-self::*")
        self._add(steps, "value-of", part, select="concat(count(preceding-sibling::*), ' ')")
        message = etree.SubElement(fault, "message")
        self._message(message, part)
        if not len(part) and not (part.text or "").strip():
            self._add(message, "text", part).text = f"{etree.QName(part).localname}: {test}"

    def _message(self, message: Element, holder: Element) -> None:
        self._add(message, "text", holder).text = holder.text
        for part in holder:
            if part.tag == f"{SCH}name":
                self._add(message, "value-of", part, select=f"name({part.get('path', '.')})")
            elif part.tag in (f"{SCH}value-of", f"{_XSL}value-of"):
                self._add(message, "value-of", part, select=self._required(part, "select"))
            elif isinstance(part.tag, str):
                self._message(message, part)
            self._add(message, "text", holder).text = part.tail
