"""Start the dashboard, or with `test` run the tests. Further words go to Streamlit or to pytest.

What either needs is installed into .venv the first time, and again when the requirements change
or its Python no longer works.
"""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST = (3, 11)


def succeeds(*words: object) -> bool:
    return subprocess.call([*map(str, words)], cwd=ROOT) == 0


def venv_works() -> bool:
    """After an upgrade, its Python may be gone, or be a release that does not find its packages."""
    try:
        return subprocess.run([PYTHON, "-c", "import pip"], capture_output=True).returncode == 0
    except OSError:
        return False


def install(requirements: str) -> None:
    """With nothing to do, it needs no network."""
    lists = b"".join(path.read_bytes() for path in sorted(ROOT.glob("requirements*.txt")))
    wanted, stamp = hashlib.sha256(lists).hexdigest(), VENV / f"{requirements}.sha256"
    sound = venv_works()
    if sound and stamp.exists() and stamp.read_text() == wanted:
        return
    print(f"Installing {requirements} into .venv. This takes a minute, once.", flush=True)
    if not sound and not succeeds(sys.executable, "-m", "venv", "--clear", VENV):
        sys.exit("Cannot make .venv. On Debian or Ubuntu, install the package python3-venv.")
    if not succeeds(PYTHON, "-m", "pip", "install", "--quiet", "-r", requirements):
        sys.exit("The installation failed. Check the network, and run this again.")
    stamp.write_text(wanted)


def main(words: "list[str]") -> int:
    if sys.version_info < OLDEST:
        sys.exit("dataenrich needs Python 3.11 or later.")
    if words[:1] == ["test"]:
        install("requirements-dev.txt")
        command = [str(PYTHON), "-m", "pytest", "-n", "auto", *words[1:]]
    else:
        install("requirements.txt")
        command = [str(PYTHON), "-m", "streamlit", "run", "app.py", *words]
    os.environ["DATAENRICH_STARTED"] = os.getcwd()  # where code from a page will be run
    os.chdir(ROOT)
    if os.name == "posix":
        os.execv(PYTHON, command)  # so that a signal reaches the server
    return subprocess.call(command)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
