"""Runs the built command, as a user would."""

import json
import subprocess
from pathlib import Path
from typing import Any, TypeAlias

Json: TypeAlias = dict[str, Any]

COMMAND = Path(__file__).parent.parent / "dist" / "cli.js"
# With 1, the command still gives its result: a limit is broken.
ANSWERED = (0, 1)


def gridbalance(*arguments: str | Path) -> Json:
    return run(*arguments, "--json")


def run(*arguments: str | Path) -> Json:
    """For `convert`, which prints JSON unasked."""
    call = subprocess.run(
        ["node", COMMAND, *arguments], capture_output=True, encoding="utf-8", timeout=300, check=False
    )
    if call.returncode not in ANSWERED or not call.stdout:
        raise RuntimeError(f"gridbalance exited with {call.returncode}: {call.stderr}")
    result: Json = json.loads(call.stdout)
    return result
