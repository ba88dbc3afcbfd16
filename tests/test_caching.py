import threading

from core.caching import Caching, cached


class Slow(Caching):
    def __init__(self, work):
        self.work = work

    @cached
    def value(self):
        return self.work()


def test_one_instance_never_waits_for_another():
    meeting, results = threading.Barrier(2), []
    threads = [
        threading.Thread(target=lambda: results.append(Slow(lambda: meeting.wait(20)).value))
        for _ in range(2)
    ]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert sorted(results) == [0, 1]


def test_a_value_is_computed_once_and_left_out_of_the_state():
    slow = Slow(iter([1, 2]).__next__)
    assert [slow.value, slow.value] == [1, 1]
    assert list(slow.__getstate__()) == ["work"]
