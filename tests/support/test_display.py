import html
import re

from hypothesis import given
from hypothesis import strategies as st

from ge_export.support.display import Figure, Table

TABLE = Table(
    "Costs", ["name", "all\ngates"], [["a", Figure("1,000", True, True)], [], ["bb", "-"]], ["A note."]
)
WORDS = st.text("ab1 <>&|*_$%#{}\\^~[]`\"'", max_size=12)


def test_every_form_keeps_the_marks():
    assert TABLE.text().split("\n") == [
        *("Costs", "           all", "name     gates", "a     <=*1,000", "", "bb           -", "A note."),
    ]
    assert "| a | ≤ **1,000** |\n| bb | - |\n\n- A note." in TABLE.markdown()
    assert "a & $\\le$\\,\\textbf{1\\,000} \\\\\n\\midrule\nbb & {--} \\\\" in TABLE.latex()
    assert "\\toprule\n & a \\\\\nb & c \\\\" in Table("", ["b", "a\nc"], []).latex()
    assert "≤ <b>1,000</b>" in TABLE.html()


@given(WORDS)
def test_users_text_stays_text(text):
    table, plain = (Table(f"t{each}", [f"h{each}"], [[f"c{each}"]], [f"n{each}"]) for each in (text, ""))
    assert re.findall("<.*?>", table.html()) == re.findall("<.*?>", plain.html())
    assert html.unescape(re.sub("<.*?>", "", table.html())) == f"t{text}h{text}c{text}n{text}"
    assert not re.search(r"[<*`$]", unescaped := re.sub(r"\\.", "", table.markdown()))
    assert unescaped.count("|") == 6
    bare = re.sub(r"\\[^a-z]|\$.*?\$", "", table.latex().replace("{!}{%", "{!}{"))
    assert not re.search(r"[%#&_$^~]", bare)
    assert bare.count("{") == bare.count("}")
