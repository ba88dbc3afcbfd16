"""A visitor without a browser, who speaks Streamlit's own protocol. Thirty fit on any machine."""

import time

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.Slider_pb2 import Slider
from websockets.sync.client import ClientConnection


class Visitor:
    def __init__(self, socket: ClientConnection) -> None:
        self.socket = socket
        self.page = self.query = self.script = ""
        self.sliders: dict[str, Slider] = {}
        self.received = b""

    def open(self, page: str, query: str = "") -> float:
        self.page, self.query, self.script = page, query, ""
        return self._rerun(BackMsg())

    def move(self, label: str, option: str) -> float:
        message = BackMsg()
        widget = message.rerun_script.widget_states.widgets.add(id=self.sliders[label].id)
        widget.string_array_value.data.append(option)
        return self._rerun(message)

    def _rerun(self, message: BackMsg) -> float:
        """Seconds until the page is complete."""
        state = message.rerun_script
        state.page_name, state.query_string = self.page, self.query
        state.page_script_hash = self.script
        start, self.received = time.perf_counter(), b""
        self.socket.send(message.SerializeToString())
        while True:
            data = self.socket.recv(timeout=300, decode=False)
            self.received += data
            reply = ForwardMsg.FromString(data)
            element, kind = reply.delta.new_element, reply.WhichOneof("type")
            if element.HasField("exception"):
                raise RuntimeError(element.exception.message)
            if element.HasField("slider"):
                self.sliders[element.slider.label] = element.slider
            elif kind == "page_info_changed":
                self.query = reply.page_info_changed.query_string
            elif kind == "navigation":
                self.script = reply.navigation.page_script_hash
            elif kind == "script_finished" and reply.script_finished == reply.FINISHED_SUCCESSFULLY:
                return time.perf_counter() - start
