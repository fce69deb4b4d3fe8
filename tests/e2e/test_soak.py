"""One short round of scripts/soak, and that its bookkeeping notices a loss."""

from collections import Counter

import pytest

from lab import BLOATD, ROOT
from soak.books import Books, Unbalanced, account


def test_every_packet_is_accounted_for(lab):
    # Too short to judge memory by, which is all that the exit status would add.
    done = lab.host("desk").run("env", f"BLOAT_BIN={BLOATD.parent}", ROOT / "scripts/soak",
                                "--seconds", 1, check=False, timeout=300)
    assert "Every packet is accounted for" in done.stdout, done.stderr
    assert done.stdout.count("delivered") == 4


def test_the_books_balance_only_if_every_loss_has_a_reason():
    sender = Books(offered=10, sent=8, received=0, drops=Counter(link_down=2))
    receiver = Books(offered=0, sent=0, received=6, drops=Counter(bad_checksum=1))
    assert account(sender, receiver, "outage") == {
        "delivered": 6, "link_down": 2, "bad_checksum": 1, "outage": 1}
    with pytest.raises(Unbalanced, match="8 packets were sent"):
        account(sender, receiver, "")
    with pytest.raises(Unbalanced, match="do not add up"):
        account(Books(10, 8, 0, Counter()), receiver, "outage")
