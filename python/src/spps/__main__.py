"""The command spps, which is the program inside the package."""

import os
import subprocess
import sys

from ._errors import ServiceError
from ._process import find_binary


def main() -> None:
    try:
        command = [find_binary(), *sys.argv[1:]]
    except ServiceError as error:
        sys.exit(f"spps: {error}")
    if sys.platform == "win32":  # which has no true exec
        sys.exit(subprocess.call(command))
    os.execv(command[0], command)


if __name__ == "__main__":
    main()
