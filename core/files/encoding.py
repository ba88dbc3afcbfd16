"""Turning a stream of text in any usual encoding into blocks of UTF-8 with \\n line ends."""

import codecs
import re
from collections.abc import Iterator
from typing import IO

import charset_normalizer

from ..errors import InputError, quote
from ..limits import LINE_BYTES
from ..notes import Note, info, warning
from .formats import FORMATS

LATIN_PAGES = ("cp1252", "cp1250", "cp1254", "cp1257", "mac_roman", "cp850")
OTHER_PAGES = ("cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gbk", "cp949", "cp950")
CODE_PAGES = LATIN_PAGES + OTHER_PAGES
# A column may hold two words in all, too few for a detector. Then the commonest letters decide.
_COMMON_LETTERS = {
    "cp1251": "оеаинтсрвлкмдпужя",
    "cp1253": "αοιετσνηυρπκμλςάέόίχγ",
    "cp1255": "יוהלארבתמשנםכןקז",
    "cp1256": "اليمونرتبةعدسهثىذكأ",
    "cp932": "男女性有無年齢月日都道府県市区町村名前大中小高低はいえなしありのーン",
    "gbk": "男女性别是否有无年龄月日省市区县姓名大中小高低东南西北城乡上下的不已未婚",
    "cp949": "남여자성별예아니오요있없음나이년월일시도구군대중소상하서울",
    "cp950": "男女性別是否有無年齡月日省市區縣姓名大中小高低東南西北城鄉上下的不已未婚台",
}
BLOCK_BYTES = 8_000_000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# What a wrong Latin code page leaves behind: a symbol inside a word, or a very rare letter.
_MISREAD = re.compile(
    "[\ufffdŸÞþÐð¤¦¨¯¸ƒˆ˜]|(?<=[a-z])[À-ÖØ-ÞŠŒŽ]|"
    "[^\\W\\d][¡-©«¬®±³¶¹»-¿×÷‚„†‡‰‹›][^\\W\\d]|[£¥¹¾¿][^\\W\\d]{2}"
)


def _wide_encoding(head: bytes) -> str | None:
    for mark, name in _MARKS:
        if head.startswith(mark):
            return name
    even, odd = head[0:400:2], head[1:400:2]
    for zeros, others, name in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > len(zeros) / 2 and others.count(0) < len(others) / 10:
            return name
    return None


def _common_share(words: bytes, page: str) -> float:
    letters = words.decode(page, "replace").replace(" ", "").lower()
    return sum(letter in _COMMON_LETTERS[page] for letter in letters) / max(len(letters), 1)


def guess_code_page(data: bytes) -> str:
    """Latin pages have accents among plain letters; other scripts go to charset-normalizer."""
    lines = [line for line in data[:1_000_000].split(b"\n") if not line.isascii()]
    sample = b"\n".join(lines[:500] or [line for line in data.split(b"\n") if not line.isascii()])
    runs = [len(run) for run in re.findall(rb"[\x80-\xff]+", sample)]
    words = b" ".join(re.findall(rb"(?:[\x80-\xff][\x40-\x7e]?)+", sample))
    long_runs = sum(size for size in runs if size > 2) > sum(runs) / 2
    likeliest = max(OTHER_PAGES, key=lambda page: _common_share(words, page))
    needed = 0.7 if long_runs else 0.9
    if len(set(words) - {ord(" ")}) > 3 and _common_share(words, likeliest) > needed:
        return likeliest
    if long_runs:
        best = charset_normalizer.from_bytes(words, cp_isolation=list(OTHER_PAGES)).best()
        if best:
            return best.encoding
    return min(LATIN_PAGES, key=lambda page: len(_MISREAD.findall(sample.decode(page, "replace"))))


def check_encoding(encoding: str | None) -> str | None:
    try:
        b"a".decode("ascii" if encoding is None else encoding, "ignore")
    except (LookupError, TypeError):
        raise InputError(
            f"There is no encoding {quote(encoding)}. Try one such as cp1252 or cp1250."
        ) from None
    return encoding


class Decoder:
    """Yields whole lines. `encoding` is used only for bytes that are not Unicode."""

    def __init__(self, name: str, encoding: str | None, notes: list[Note]) -> None:
        self.name, self.page, self.notes = name, check_encoding(encoding), notes
        self.seen_utf8 = False

    def blocks(self, stream: IO[bytes]) -> Iterator[bytes]:
        data = stream.read(max(BLOCK_BYTES, 400))
        wide = _wide_encoding(data)
        decoder = codecs.getincrementaldecoder(wide)("replace") if wide else None
        rest, data = b"", data.removeprefix(codecs.BOM_UTF8)
        while data:
            data = decoder.decode(data).encode() if decoder else data
            end = max(data.rfind(b"\n"), data.rfind(b"\r", 0, -1)) + 1
            first = min((at for at in map(data.find, b"\r\n") if at >= 0), default=len(data))
            if len(rest) + first > LINE_BYTES:  # a line within one block is shorter than that
                raise InputError(
                    f"A line of {self.name} is over {LINE_BYTES // 10**6} MB long, so it is not a "
                    "table. Save it as CSV with one row a line."
                )
            if end:
                yield self._utf8(rest + memoryview(data)[:end])
            rest = data[end:] if end else rest + data
            data = stream.read(BLOCK_BYTES)
        if rest := rest.rstrip(b"\x1a\0"):
            yield self._utf8(rest + b"\n")

    def _utf8(self, block: bytes) -> bytes:
        head = block[:2000]
        if len(re.findall(rb"[\0-\x08\x0e-\x1a]", head)) > 2 + len(head) / 50:
            raise InputError(
                f"The content of {self.name} is binary, not a table. Save the data as {FORMATS}."
            )
        if b"\r" in block:
            block = block.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        if (at := block.find(b"\0")) >= 0:
            line = block[block.rfind(b"\n", 0, at) + 1 : at].decode(errors="replace")
            raise InputError(
                f"A line of {self.name} holds a binary zero (NUL), after {quote(line[-40:])}. "
                "Remove it, or save the file again."
            )
        if block.isascii():
            return block
        text = block.decode("utf-8", "surrogateescape")
        if not re.search("[\udc80-\udcff]", text):
            self.seen_utf8 = True
            return block
        strays = len(re.findall("[\udc80-\udcff]", text))
        if self.page is None and (
            self.seen_utf8 or len(re.findall("[^\0-\x7f\udc80-\udcff]", text)) > 2 * strays
        ):
            return re.sub("[\udc80-\udcff]", _stray_byte, text).encode()
        if self.page is None:
            self.page = guess_code_page(block)
            # Whole words of accents are another script, which was not recognised.
            sure = self.page in LATIN_PAGES and not re.search(rb"[\x80-\xff]{4}", block)
            tell = info if sure else warning
            self.notes.append(tell("code_page", page=self.page))
        return block.decode(self.page, "replace").encode()


def _stray_byte(found: re.Match[str]) -> str:
    """One Windows byte that was typed into a UTF-8 file."""
    return bytes([ord(found[0]) - 0xDC00]).decode("cp1252", "replace")
