import pytest

from clarkpy.wordlists import read_entries


@pytest.mark.parametrize(
    "saved",
    [
        "Cities of the world,,\nChecked in May,,\n,,\nentry,class,gram\nSofia,city,Nfsi\n",
        "Entry;Class;Gram\nSofia;city;Nfsi\n",
        "```csv\nentry,class,gram\nSofia\0,city,Nfsi\n```\n",
    ],
)
def test_only_the_rows_of_a_table_are_entries(write, saved):
    assert [entry[:3] for entry in read_entries(write("a.csv", saved))] == [("Sofia", ("city",), (("gram", "Nfsi"),))]
