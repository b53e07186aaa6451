import pytest

from ifsviewer.cli import main


@pytest.fixture
def command(capsys, tmp_path, monkeypatch):
    """Run a command line in a scratch folder; give its status, output and errors."""
    monkeypatch.chdir(tmp_path)

    def run(line):
        with pytest.raises(SystemExit) as ended:
            main(line.split())
        return ended.value.code, *capsys.readouterr()

    return run
