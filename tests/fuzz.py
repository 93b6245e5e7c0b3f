"""Fuzz one of the parsers in `parsers.py` with Atheris: ``fuzz.py NAME [libFuzzer's options]``."""

import os
import sys
import tempfile
from contextlib import chdir
from pathlib import Path


def main():
    import atheris  # Only `make fuzz` installs it.

    with atheris.instrument_imports(include=["patternloom"]):
        from parsers import PARSERS

        parser = PARSERS[sys.argv[1]]
        findings = f"-artifact_prefix={Path.cwd()}{os.sep}"
        with tempfile.TemporaryDirectory() as folder, chdir(folder):
            Path("corpus").mkdir()
            for number, sample in enumerate(parser.samples):
                Path("corpus", str(number)).write_bytes(sample.encode())
                parser.run(sample.encode())  # The readers are imported when they are first used.
            words = (word.encode()[:60] for word in parser.words)
            escaped = ("".join(f"\\x{byte:02x}" for byte in word) for word in words)
            Path("words").write_text("".join(f'"{word}"\n' for word in escaped))
            options = ["corpus", "-dict=words", "-timeout=20", "-rss_limit_mb=4096", findings]
            atheris.Setup([sys.argv[0], *options, *sys.argv[2:]], parser.run)
            atheris.Fuzz()


if __name__ == "__main__":
    main()
