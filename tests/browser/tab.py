"""A browser tab with a profile of its own, which serves one test after another."""

from pathlib import Path
from urllib.parse import urlsplit

from benchmarks.serving import new_context, settle

from .actions import resize

BETWEEN_VISITORS = "/?blank=yes"  # quick_server leaves it empty


class Tab:
    def __init__(self, browser, url):
        self.url, self.errors, self.hosts = url, [], set()
        self.reusable = False  # its page can take another visitor
        self.page = new_context(browser).new_page()
        self.page.add_init_script(path=Path(__file__).with_name("next_visitor.js"))
        self.page.add_init_script(path=Path(__file__).with_name("whole_runs.js"))
        # Each frame of a menu's or an expander's animation would be drawn, and waited for.
        devtools = self.page.context.new_cdp_session(self.page)
        devtools.send("Animation.setPlaybackRate", {"playbackRate": 100})
        self.page.on("request", lambda request: self.hosts.add(urlsplit(request.url).hostname))
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        self.page.on("dialog", self._refuse)

    def _refuse(self, dialog):
        self.errors.append(dialog.message)
        dialog.dismiss()

    def open(self, address, size, theme, load, piecemeal=False):
        ours = address.startswith("/")
        resize(self.page, size)
        self.page.emulate_media(color_scheme=theme, media="null")
        self.page.context.set_offline(address.startswith("file:"))  # a saved file must stand alone
        if ours and not load and self.reusable:
            self.page.evaluate("address => startNewSession().then(() => turnTo(address))", address)
        else:
            self.page.goto(self.url + address if ours else address)
        self.reusable = ours and not load
        self.page.evaluate("name => (window.name = name)", "piecemeal" if piecemeal else "")
        if not address.startswith(("file:", "about:")):
            settle(self.page)
        return self.page

    def turn_blank(self):
        self.errors += self.page.get_by_test_id("stException").all_inner_texts()
        self.page.evaluate("address => turnTo(address)", BETWEEN_VISITORS)
        settle(self.page)

    def leave(self):
        """Forgets its visitor, and gives what went wrong during the visit."""
        page = self.page
        page.unroute_all()
        page.mouse.move(0, 0)
        page.mouse.up()
        if self.reusable:
            self.turn_blank()
        else:
            self.errors += page.get_by_test_id("stException").all_inner_texts()
            page.context.set_offline(False)
            page.goto(f"{self.url}/_stcore/health")
            page.context.clear_cookies()
        page.evaluate("localStorage.clear(), sessionStorage.clear()")
        faults = self.errors + [f"asked {host}" for host in self.hosts - {"localhost", None}]
        self.errors, self.hosts = [], set()
        return faults
