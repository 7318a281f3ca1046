RULE = r'<city>\w</city> -> "Sofia"'


def test_a_sound_grammar_and_cascade(run, write):
    write("a.clark", f"{RULE}\n@example in [Sofia]")
    write("mine.toml", '[[stage]]\nkind = "grammar"\nfile = "a.clark"')
    assert run("check", "a.clark", "mine.toml").out == "a.clark: ok, with 1 example\nmine.toml: ok, with 1 example\n"


def test_a_failed_example_exits_with_1(run, write):
    write("a.clark", f"{RULE}\n@example in [Varna]")
    done = run("check", "a.clark", status=1)
    assert done.out == "a.clark: 1 of 1 example failed\n"
    assert "a.clark:2:" in done.err


def test_a_broken_grammar_exits_with_2_and_the_rest_are_checked(run, write, city):
    write("a.clark", f'\n{RULE} "Varna"')
    done = run("check", "a.clark", "none.clark", "city.clark", status=2)
    assert done.out == "city.clark: ok\n"
    assert "a.clark:2:28" in done.err
    assert "none.clark" in done.err


def test_list_names_cascades_and_formats(run):
    assert {"bg", "html", "jsonl"} <= {line.split()[0] for line in run("list").out.splitlines() if line}


def test_list_names_the_stages_of_a_cascade(run, bg):
    assert [line.split()[0] for line in run("list", "bg").out.splitlines()[1:]] == bg.stages
    assert "Did you mean bg?" in run("list", "bgg", status=2).err
