"""`sbilab generate`, and what mypy makes of its result."""

import subprocess
import sys

from tests.support.command import sbilab
from tests.support.shared import REPOSITORY

HANDLERS = """
from sbilab.generated import ecr_control as api
from sbilab.sdk import Call, NoContent, Ok, Reply

@api.{name}
async def right(call: Call[object], body: api.ECRControl) -> Ok[api.ECRData]:
    return Ok({{"supportedFeatures": body["supportedFeatures"]}})

@api.{name}  # wrong
async def status(call: Call[object], body: api.ECRControl) -> NoContent:
    return NoContent()

@api.{name}  # wrong
async def variable(call: Call[object], ue: str, body: api.ECRControl) -> Ok[api.ECRData]:
    return Ok({{"supportedFeatures": ue}})

@api.{name}
async def member(call: Call[object], body: api.ECRControl) -> Ok[api.ECRData]:
    return Ok({{"supportedFeatures": body["features"]}})  # wrong

@api.{name}
async def statuses(call: api.QueryCall, body: api.ECRControl) -> api.QueryReply:
    if "msisdn" in body:
        return Reply(403, {{"cause": "MINE"}})
    if "externalId" in body:
        return Reply(307, headers={{"Location": call.url}})
    if "scsAsId" in body:
        return Reply(418)  # wrong
    return Ok(5)  # wrong

def helper(status: int) -> Reply:
    return Reply(status) if status else NoContent()
"""


def test_generating_gives_the_committed_bytes(tmp_path):
    assert sbilab("generate", cwd=tmp_path, PYTHONHASHSEED="7").returncode == 0

    def files(folder):
        return {path.name: path.read_bytes() for path in (folder / "generated").glob("*.py")}

    assert files(tmp_path) == files(REPOSITORY)


def test_mypy_catches_a_handler_that_disagrees_with_its_document(tmp_path):
    text = HANDLERS.format(name="query")
    (tmp_path / "mine.py").write_text(text)
    command = [sys.executable, "-m", "mypy", "--follow-imports=silent", tmp_path / "mine.py"]
    output = subprocess.run(command, cwd=REPOSITORY, capture_output=True, text=True).stdout

    flagged = {int(line.split(":")[1]) for line in output.splitlines() if ": error:" in line}
    wrong = {number for number, line in enumerate(text.split("\n"), 1) if line.endswith("# wrong")}
    assert flagged == wrong, output
