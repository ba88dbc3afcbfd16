import threading

from pages.widgets import scheduler


def test_a_simulation_waits_for_a_page_but_not_for_ever(monkeypatch):
    resumed = threading.Event()

    def simulate():
        threading.Thread(target=lambda: (scheduler.give_way(), resumed.set()), daemon=True).start()

    monkeypatch.setattr(scheduler, "PATIENCE", 600)
    with scheduler.in_turn():
        simulate()
        assert not resumed.wait(0.2)
    assert resumed.wait(60)

    resumed.clear()
    monkeypatch.setattr(scheduler, "PATIENCE", 0.01)
    with scheduler.in_turn():
        simulate()
        assert resumed.wait(60)
