"""Nothing that pins the release has been edited, added or removed."""

import hashlib

from released import HERE


def test_the_checksums_hold():
    listed = dict(line.split()[::-1] for line in (HERE / "SHA256SUMS").read_text().splitlines())
    found = {str(path.relative_to(HERE)): hashlib.sha256(path.read_bytes()).hexdigest()
             for path in HERE.rglob("*")
             if path.is_file() and path.name != "SHA256SUMS" and path.suffix != ".pyc"}
    assert found == listed
