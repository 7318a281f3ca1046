"""XSLT 2 and 3, and the limits that hold under both processors."""

import importlib.util
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

import clarkpy
from clarkpy.files import bundled


def stylesheet(body, top="", version="3.0"):
    return f"""<xsl:stylesheet version="{version}" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">{top}
<xsl:template match="/">{body}</xsl:template></xsl:stylesheet>"""


@pytest.fixture(scope="module")
def server():
    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            listener.requests.append(self.path)
            self.send_error(404)

    with HTTPServer(("127.0.0.1", 0), Handler) as listener:
        listener.requests, listener.url = [], f"http://127.0.0.1:{listener.server_port}/a.xml"
        threading.Thread(target=listener.serve_forever, args=(0.01,), daemon=True).start()
        yield listener
        listener.shutdown()


def test_xslt_3_runs_over_a_folder_in_several_processes(cli, write, files, tmp_path):
    top = """<xsl:output method="text" encoding="windows-1251"/><xsl:param name="word"/>
        <xsl:param name="n" as="xs:integer" select="0" xmlns:xs="http://www.w3.org/2001/XMLSchema"/>"""
    write("мои стилове/a.xsl", stylesheet('<xsl:value-of select="upper-case(p), $word, $n + 1"/>', top))
    write("in/a.xml", '<!DOCTYPE p SYSTEM "missing.dtd"><p>да</p>')
    write("in/b.xml", "<p>не</p>")
    done = cli("export", "мои стилове/a.xsl", "in", "-o", "out", "-j2", "--param", "word=я", "--param", "n=2")
    assert (done.returncode, done.err) == (0, "")
    assert files(tmp_path / "out") == {"a.txt": "ДА я 3".encode("cp1251"), "b.txt": "НЕ я 3".encode("cp1251")}


def test_a_copy_raised_to_xslt_3_finds_its_imports(run, write):
    text = (
        (bundled("xslt") / "standoff.xsl").read_text().replace('stylesheet version="1.0"', 'stylesheet version="3.0"')
    )
    copy = write("мои стилове/mine.xsl", text)
    assert 'to="#t1.0"' in run("export", copy, "-", "--plain", stdin=b'<p><np type="NE">Ann</np></p>').out


def test_the_stage_runs_xslt_3(write):
    top = """<xsl:output method="html" indent="yes"/><xsl:mode on-no-match="shallow-copy"/>
        <xsl:template match="b/text()"><xsl:value-of select="upper-case(.)"/></xsl:template>"""
    write("s.xsl", stylesheet("<xsl:apply-templates/>", top))
    document = clarkpy.Document.parse("<!--c--><p a='1'>да <b>не</b><br/></p>")
    clarkpy.Cascade.load(write("c.toml", "[[stage]]\nkind = 'xslt'\nfile = 's.xsl'")).apply(document)
    assert str(document).replace(' resp="#clarkpy-c"', "") == "<!--c--><p a='1'>да <b>НЕ</b><br/></p>"


@pytest.mark.parametrize(
    ("body", "status", "message"),
    [
        ('<xsl:value-of select="a["/>', 2, "a.xsl:2: bad stylesheet: XPST0003"),
        ('<xsl:message terminate="yes">no words</xsl:message>', 1, "a.xsl:2: no words"),
        ("<xsl:message>a word</xsl:message>", 0, "a.xsl: a word"),
        ('<xsl:result-document href="x.txt">x</xsl:result-document>', 2, "xsl:result-document is disabled"),
    ],
)
def test_what_saxon_says(run, write, body, status, message):
    write("a.xsl", stylesheet(body))
    assert message in run("export", "a.xsl", "-", stdin=b"<p/>", status=status).err


def test_without_saxon_the_message_names_the_version_and_the_extra(run, write, monkeypatch):
    find = importlib.util.find_spec
    monkeypatch.setattr(importlib.util, "find_spec", lambda name, *a: None if name == "saxonche" else find(name, *a))
    write("a.xsl", stylesheet("x", version="2.0"))
    message = run("export", "a.xsl", "-", status=2).err
    assert "XSLT 2.0" in message
    assert 'pip install "clarkpy[xslt3]"' in message


OWN_CONFIGURATION = """<xsl:variable name="c"><configuration xmlns="http://saxon.sf.net/ns/configuration" edition="HE"/>
    </xsl:variable><xsl:copy-of select="transform(map{'stylesheet-location': resolve-uri('inner.xsl'), 'source-node': .,
    'vendor-options': map{QName('http://saxon.sf.net/', 'configuration'): $c}})?output"/>"""


@pytest.mark.parametrize(
    ("version", "body", "top"),
    [
        ("1.0", "", '<xsl:import href="URL"/>'),
        ("1.0", """<xsl:copy-of select="document('URL')"/>""", ""),
        ("3.0", """<xsl:copy-of select="doc('URL')"/>""", ""),
        ("3.0", """<xsl:copy-of select="unparsed-text('URL')"/>""", '<xsl:import href="common.xsl"/>'),
        ("3.0", """<xsl:copy-of select="doc('URL')"/>""", '<xsl:import href="common.xsl"/>'),
        ("3.0", """<xsl:copy-of select="doc('entity.xml')"/>""", '<xsl:import href="common.xsl"/>'),
        ("3.0", OWN_CONFIGURATION, ""),
    ],
)
def test_a_stylesheet_reaches_no_server(run, write, server, version, body, top):
    server.requests.clear()
    write("entity.xml", f'<!DOCTYPE a [<!ENTITY e SYSTEM "{server.url}">]><a>&e;</a>')
    write("inner.xsl", stylesheet(f"""<xsl:copy-of select="doc('{server.url}')"/>"""))
    write("a.xsl", stylesheet(body, top, version).replace("URL", server.url))
    run("export", "a.xsl", "-", stdin=b"<p/>", status=2 if body in ("", OWN_CONFIGURATION) else 1)
    assert server.requests == []


def test_xslt_1_fetches_no_entity_of_a_local_file(run, write, server):
    server.requests.clear()
    write("entity.xml", f'<!DOCTYPE a [<!ENTITY e SYSTEM "{server.url}">]><a>x&e;</a>')
    write("a.xsl", stylesheet("""<xsl:copy-of select="document('entity.xml')"/>""", version="1.0"))
    run("export", "a.xsl", "-", stdin=b"<p/>")
    assert server.requests == []
