"""Lets `python -m ifsviewer` stand for the command."""

from ifsviewer.cli import main

if __name__ == "__main__":
    main()
