import sys

import pytest

from clarkpy.errors import install_line


@pytest.mark.skipif(sys.platform == "win32", reason="the paths are those of POSIX")
@pytest.mark.parametrize(
    ("pip", "expected"),
    [
        ("/my env/bin/pip", "pip"),
        ("/usr/bin/pip", "'/my env/bin/python' -m pip"),
        (None, "'/my env/bin/python' -m pip"),
    ],
)
def test_the_install_line_names_the_pip_that_has_clarkpy(monkeypatch, pip, expected):
    monkeypatch.setattr(sys, "executable", "/my env/bin/python")
    monkeypatch.setattr("shutil.which", lambda _: pip)
    assert install_line("pl") == f'{expected} install "clarkpy[pl]"'
