"""Starts `firstwave` as a fresh child for each line that it reads, having imported it only once."""

import os
import sys

import uvicorn  # noqa: F401

import sync_server.api.app  # noqa: F401
from sync_server.cli.main import main

for _ in sys.stdin:
    if not (child := os.fork()):
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        main(sys.argv[1:])
    print(child, flush=True)
    print(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), flush=True)
