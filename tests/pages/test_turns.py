import threading

from pages.widgets import turns


def test_a_simulation_waits_for_a_page_but_not_for_ever(monkeypatch):
    resumed = threading.Event()

    def simulate():
        threading.Thread(target=lambda: (turns.give_way(), resumed.set()), daemon=True).start()

    monkeypatch.setattr(turns, "PATIENCE", 600)
    with turns.in_turn():
        simulate()
        assert not resumed.wait(0.2)
    assert resumed.wait(60)

    resumed.clear()
    monkeypatch.setattr(turns, "PATIENCE", 0.01)
    with turns.in_turn():
        simulate()
        assert resumed.wait(60)
