"""Runs Reserve Desk from a checkout, and is the script that the frozen program starts from."""

import sys

from gui.launch import main

if __name__ == "__main__":
    sys.exit(main())
