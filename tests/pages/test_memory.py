from pages.widgets import internals, memory


def test_a_drawer_is_emptied_only_after_its_visitor_has_been_gone_a_while(monkeypatch):
    drawers = {name: memory.Drawer({"small": b"x"}, last_seen=0) for name in ("here", "gone")}
    monkeypatch.setattr(memory, "_drawers", dict(drawers))
    monkeypatch.setattr(internals, "is_connected", lambda session: session == "here")
    memory.sweep(memory.GRACE - 1)
    assert drawers["gone"].uploads
    memory.sweep(memory.GRACE + 1)
    assert drawers["here"].uploads and not drawers["gone"].uploads
    assert list(memory._drawers) == ["here"] and memory.GRACE + 2 * memory.SWEEP < 600


def test_a_streamlit_without_its_private_parts_costs_no_page(visit, monkeypatch):
    def missing():
        raise ImportError

    for name in ("_context", "_runtime"):
        monkeypatch.setattr(internals, name, missing)
    internals.drop_upload("any")
    internals.close_if_disconnected("any")
    assert internals.is_connected("any") and visit("groups").figures
