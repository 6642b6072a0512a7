"""The manual against the product."""
import re
import subprocess

import core


def pages(folder):
    return {path.name: path.read_text() for path in folder.glob("*.md")}


def test_the_reference_is_what_the_descriptors_say(tmp_path):
    subprocess.run([core.BUILD / "write-reference", tmp_path], check=True)
    assert pages(tmp_path) == pages(core.SOURCE / "docs/reference"), "run make reference"


def test_no_link_leads_nowhere():
    for page in [core.SOURCE / "README.md", *(core.SOURCE / "docs").rglob("*.md")]:
        for target in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text()):
            assert (page.parent / target).exists(), f"{page.name}: {target}"


def test_every_option_is_documented_and_completed(profile):
    def output(*command):
        return subprocess.run(command, env=profile, capture_output=True, text=True, check=True).stdout

    options = set(re.findall(r"--[a-z-]+", output("gimp-anneal", "--help")))
    manual = (core.SOURCE / "data/gimp-anneal.1").read_text().replace("\\-", "-")
    assert len(options) > 10 and not [option for option in options if option not in manual]
    script = 'source "$XDG_DATA_HOME/bash-completion/completions/gimp-anneal"; _gimp_anneal "$@"; echo ${COMPREPLY[@]}'
    assert set(output("bash", "-c", script, "-", "gimp-anneal", "--", "x").split()) == options
    assert output("bash", "-c", script, "-", "gimp-anneal", "de", "-r").split() == ["descreen", "deblur"]
