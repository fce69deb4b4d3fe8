"""The man pages, completions and reference pages keep in step with the programs."""

import re
import subprocess

import pytest

from lab import BLOAT, BLOATD, ROOT


def output(*command):
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def flags_in_help(*command):
    return set(re.findall(r"^  (?:-\w \[ )?(--[a-z-]+)", output(*command, "--help"), re.M))


def commands():
    return re.findall(r"^  (\w+) ", output(BLOAT, "--help").split("Commands:")[1].split("\n\n")[0],
                      re.M)


def invocations():
    return [(BLOATD,), *((BLOAT, command) for command in commands())]


def man_page(name):
    return (ROOT / "man" / name).read_text().replace("\\-", "-")


def flags_in_man_page(text):
    return {flag for tag in re.findall(r"^\.TP\n(.*)", text, re.M)
            for flag in re.findall(r"--[a-z-]+", tag)}


def names_in_table(page, heading):
    """The names in the first column of a section's tables."""
    section = (ROOT / "docs" / page).read_text().split(f"\n## {heading}\n")[1].split("\n## ")[0]
    return {name for cell in re.findall(r"^\| ([^|]*)", section, re.M)
            for name in re.findall(r"`([\w-]+)", cell)}


def test_bloatds_page_has_exactly_its_flags():
    assert flags_in_man_page(man_page("bloatd.8")) == flags_in_help(BLOATD)


def test_bloats_page_has_exactly_its_commands_and_their_flags():
    sections = dict(re.findall(r"^\.SS bloat (\w+)(.*?)(?=^\.S[SH])", man_page("bloat.1"),
                               re.M | re.S))
    assert {command: flags_in_man_page(text) for command, text in sections.items()} == {
        command: flags_in_help(BLOAT, command) - {"--help", "--version"} for command in commands()}


def test_every_key_is_described():
    keys = {flag[2:] for flag in flags_in_help(BLOATD)} - {"config", "check-config", "help"}
    general = man_page("bloatd.conf.5").split(".SH GENERAL KEYS")[1].split(".SH")[0]
    assert set(re.findall(r"^\.BR? ([a-z-]+)(?: [,.])?$", general, re.M)) == keys
    assert names_in_table("configuration.md", "Keys") == keys


@pytest.mark.parametrize("name", ["bloat.1", "bloatd.conf.5", "bloatd.8"])
def test_groff_has_no_complaint(name):
    done = subprocess.run(["groff", "-man", "-ww", "-z", ROOT / "man" / name],
                          capture_output=True, text=True, check=True)
    assert done.stderr == ""


def bash_offers(*words):
    script = '''source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
                _bloat "$1" "${@: -1}" "${@: -2:1}"; echo "${COMPREPLY[@]}"'''
    return set(output("bash", "-c", script, ROOT / "completions/bloat.bash", *words).split())


def zsh_specs(*words):
    """What the completion hands to _arguments, by flag."""
    script = '''_arguments() { print -rl -- "$@" }; words=("$@" --); CURRENT=$#words
                service=${1:t}; source $0'''
    specs = output("zsh", "-fc", script, ROOT / "completions/bloat.zsh", *words)
    return dict(re.findall(r"^\*?(--[a-z-]+)(.*)", specs, re.M))


def test_bash_completes_commands_flags_and_values():
    assert bash_offers(BLOAT, "") == set(commands())
    for words in invocations():
        assert bash_offers(*words, "--") == flags_in_help(*words)
    assert bash_offers(BLOATD, "--framing", "j") == {"json-b", "json-c"}
    assert "lo" in bash_offers(BLOATD, "--link", "l") & bash_offers(BLOAT, "trace", "-i", "l")
    assert bash_offers(BLOATD, "--mtu", "") == set()


def test_bash_completes_a_labs_sites():
    assert bash_offers(BLOAT, "revoke", ROOT / "conf/hub.conf", "") == {"branch", "laptop"}
    assert bash_offers(BLOAT, "init", "lab", "--mode", "") == {"tun", "tap"}


def test_zsh_completes_the_same_flags_and_values():
    for words in invocations():
        specs = zsh_specs(*words)
        assert set(specs) == flags_in_help(*words)
        for flag, spec in specs.items():
            if choices := re.search(r":\((.*)\)$", spec):
                assert set(choices[1].split()) == bash_offers(*words, flag, "")


@pytest.mark.parametrize("words", [(BLOATD, "--check-config", "--carrier"),
                                   (BLOATD, "--check-config", "--mode"),
                                   (BLOATD, "--check-config", "--framing"),
                                   (BLOATD, "--check-config", "--log-level"),
                                   (BLOAT, "convert", "--to", "json", "--from"),
                                   (BLOAT, "encode", "-", "-o", "-", "--format"),
                                   (BLOAT, "encode", "-", "--format", "wire", "--framing"),
                                   (BLOAT, "trace", "-r", "-", "--format"),
                                   (BLOAT, "trace", "-r", "-", "--payload")],
                         ids=lambda words: words[-1])
def test_the_values_offered_are_those_that_the_program_lists(words):
    refusal = subprocess.run([*words, "?"], input="", capture_output=True, text=True, check=False)
    offered = bash_offers(*words, "")
    assert offered and offered <= set(re.findall(r"[a-z-]+", refusal.stderr))


def test_every_drop_reason_and_metric_is_explained(pair):
    daemon = pair.start_a()
    assert names_in_table("limits.md", "Drop reasons") == set(daemon.status()["drops"])
    metrics = pair.a.run(BLOAT, "status", "--prometheus").stdout
    assert names_in_table("limits.md", "Counters") == set(re.findall(r"# TYPE (\w+)", metrics))


def test_the_packet_in_the_readme_is_a_true_one(tmp_path):
    [packet] = re.findall(r"```xml\n(.*?)```", (ROOT / "README.md").read_text(), re.S)
    (tmp_path / "packet.xml").write_text(packet)
    assert "no faults" in output(BLOAT, "check", "--strict", tmp_path / "packet.xml")


def test_links_between_pages_lead_somewhere():
    for page in (ROOT / "README.md", *ROOT.glob("docs/*.md")):
        for name, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / (name or page.name)
            assert target.exists(), (page.name, name)
            if anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text().lower(), re.M)
                assert anchor in [re.sub(r"[^\w -]", "", text).replace(" ", "-")
                                  for text in headings], (page.name, name, anchor)
