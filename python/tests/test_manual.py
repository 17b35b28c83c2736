import re
from pathlib import Path

import nbclient
import nbformat

ROOT = Path(__file__).parents[2]


def test_the_notebook(demo):
    notebook = nbformat.read(ROOT / "python/examples/two_stage_or_end_to_end.ipynb", as_version=4)
    notebook.cells.append(
        nbformat.v4.new_code_cell("""
assert {"oracle", "two-stage", "end-to-end"} < set(policies.index), policies.index
(outside,) = [p for p in comparison["policies"] if p["policy"] == "forecasts['lightgbm']"]
assert 0 < outside["regret"] < 2, outside
assert verdict["p05"] <= verdict["difference"] <= verdict["p95"]
assert {verdict["policy"], verdict["against"]} == {"two-stage", "end-to-end"}
""")
    )
    nbclient.NotebookClient(notebook, timeout=600, resources={"metadata": {"path": demo.parent}}).execute()
    shown = [
        out.get("data", {}).get("text/html", "") for cell in notebook.cells for out in cell.get("outputs", [])
    ]
    assert any(page.startswith("<iframe") for page in shown)


def test_the_manuals_first_example():
    example = re.search(r"(?s)```python\n(.*?)```", (ROOT / "docs/python.md").read_text("utf-8"))[1]
    names = {}
    exec(example, names)
    assert len(names["jobs"]) > 0
