"""The launcher's decisions, watched through stand-ins for java, javac and mvn."""

import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from support import GIT, LAUNCHER, ROOT, copy_sources, run


def java(version: str, modules: str) -> str:
    """A script that answers for its version and modules, and else prints its arguments."""
    return f"""case $1 in
      -version) echo 'Picked up JAVA_TOOL_OPTIONS: -Xss2m\nopenjdk version "{version}"' >&2 ;;
      --list-modules) printf '%s@{version}\\n' {modules} ;;
      *) printf '%s\\n' "$@" ;;
    esac"""


UTILITIES = "bash cat cksum dirname find ln ls mkdir mv readlink rm sed sleep sort tail"
STAND_INS = {
    "java": java("17.0.1", "java.base jdk.jshell"),
    "javac": "echo javac 17.0.1",
    "mvn": 'cd "$FAIRFLOW_HOME"; echo >>builds; sleep 0.3; mkdir -p lib/lab/target/jars',
}


class Checkout:
    """A copy of the sources in a folder with a space in its name, on a PATH of its own."""

    def __init__(self, folder: Path) -> None:
        self.root = copy_sources(folder / "my checkout")
        self.bin = folder / "bin"
        self.bin.mkdir()
        for name in UTILITIES.split():
            (self.bin / name).symlink_to(str(shutil.which(name)))
        for name, script in STAND_INS.items():
            self.install(name, script)
        (self.bin / "fairflow").symlink_to(self.root / "fairflow")

    def install(self, name: str, script: str) -> None:
        (self.bin / name).write_text(f"#!/bin/sh\n{script}\n")
        (self.bin / name).chmod(0o755)

    def call(self, *arguments: str, status: int = 0, **variables: str) -> str:
        environment = {"PATH": str(self.bin), **variables}
        result = run("fairflow", *arguments, cwd=self.bin, env=environment, status=status)
        return result.stderr if status else result.stdout

    def builds(self) -> int:
        return len((self.root / "builds").read_text())


@pytest.fixture
def checkout(tmp_path: Path) -> Checkout:
    return Checkout(tmp_path)


def test_builds_only_when_a_source_is_added_changed_or_removed(checkout: Checkout) -> None:
    source = checkout.root / "lib/core/src/main/java/Extra.java"
    counts = []
    for text in (None, None, "class A {}", "class A {}", "class B {}", None):
        source.unlink(missing_ok=True)
        if text:
            source.write_text(text)
        checkout.call("solve")
        counts.append(checkout.builds())
    assert counts == [1, 1, 2, 2, 3, 4]


def test_concurrent_calls_share_one_build(checkout: Checkout) -> None:
    with ThreadPoolExecutor(6) as pool:
        list(pool.map(checkout.call, ["solve"] * 6))
    assert checkout.builds() == 1


def test_a_lock_left_by_a_dead_process_is_taken_over(checkout: Checkout) -> None:
    (checkout.root / ".fairflow").mkdir()
    (checkout.root / ".fairflow/lock").symlink_to(run("sh", "-c", "echo $$").stdout.strip())
    checkout.call("solve")
    assert checkout.builds() == 1


def test_a_failed_build_is_shown_and_tried_again(checkout: Checkout) -> None:
    checkout.install("mvn", "echo cannot find symbol; exit 1")
    assert "cannot find symbol" in checkout.call("solve", status=2)
    checkout.install("mvn", STAND_INS["mvn"])
    checkout.call("solve")
    assert checkout.builds() == 1


def test_arguments_arrive_whole_and_the_users_options_win(checkout: Checkout) -> None:
    options = "-Xmx1g -XX:+UseG1GC"
    arguments = checkout.call("solve", "my problem", FAIRFLOW_JAVA_OPTS=options).splitlines()
    assert arguments[-3:] == ["org.fairflow.cli.Main", "solve", "my problem"]
    assert arguments[-7:-5] == options.split()
    assert "-XX:+UseParallelGC" not in arguments


@pytest.mark.parametrize(("tool", "name"), [("java", "JDK"), ("javac", "JDK"), ("mvn", "Maven")])
def test_names_a_missing_tool(checkout: Checkout, tool: str, name: str) -> None:
    (checkout.bin / tool).unlink()
    assert name in checkout.call("solve", status=2)


def test_names_an_old_jdk(checkout: Checkout) -> None:
    checkout.install("javac", "echo javac 1.8.0_402 >&2")
    assert "JDK 17 or later" in checkout.call("solve", status=2)


@pytest.mark.parametrize("command", ["solve", "lab", "reports", "kernel"])
@pytest.mark.parametrize(
    ("script", "fault"),
    [
        (java("11.0.22", "java.base jdk.jshell"), "is Java 11"),
        (java("1.8.0_402", ""), "is Java 8"),
        (
            "echo 'Unable to locate a Java Runtime.\nSee the web.' >&2; exit 1",
            "does not run: Unable",
        ),
    ],
    ids=["11", "8", "stub"],
)
def test_names_a_wrong_java_after_a_build(
    checkout: Checkout, command: str, script: str, fault: str
) -> None:
    checkout.call("solve")
    checkout.install("java", script)
    [line] = checkout.call(command, status=2).splitlines()
    assert f"{checkout.bin}/java {fault}" in line


@pytest.mark.parametrize(("is_jdk", "questions"), [(True, 0), (False, 1)], ids=["jdk", "shim"])
def test_asks_a_shim_for_its_version_each_time(
    checkout: Checkout, is_jdk: bool, questions: int
) -> None:
    calls = checkout.root / "calls"
    checkout.install("java", f'echo "$1" >>"{calls}"\n{STAND_INS["java"]}')
    if is_jdk:
        (checkout.bin.parent / "release").touch()
    checkout.call("build")
    checkout.call("solve")
    calls.unlink()
    checkout.call("solve")
    assert calls.read_text().count("-version") == questions


def test_a_jre_solves_but_neither_builds_nor_runs_notebooks(checkout: Checkout) -> None:
    checkout.call("solve")
    checkout.install("java", java("21", "java.base java.desktop"))
    checkout.call("solve")
    for command in (["lab"], ["reports"], ["kernel"], ["build", "spark"]):
        [line] = checkout.call(*command, status=2).splitlines()
        assert f"{checkout.bin}/java is a JRE" in line


@pytest.mark.parametrize("script", ["exit 1", "echo Unable to locate a Java Runtime. >&2; exit 1"])
def test_names_a_javac_that_only_fails(checkout: Checkout, script: str) -> None:
    checkout.install("javac", script)
    [line] = checkout.call("solve", status=2).splitlines()
    assert f"{checkout.bin}/javac does not run" in line


def test_more_jars_follow_ours(checkout: Checkout) -> None:
    arguments = checkout.call("solve", FAIRFLOW_CLASSPATH="/drivers/*").splitlines()
    assert arguments[-3].endswith("/jars/lab/*:/drivers/*")


def test_a_clone_with_autocrlf_has_the_same_bytes(tmp_path: Path) -> None:
    origin, clone = copy_sources(tmp_path / "origin"), tmp_path / "clone"
    shutil.copy(ROOT / ".gitattributes", origin)
    (origin / "lib/lab/src/test/resources/saved-on-windows.csv").write_bytes(b"a,b\r\n1,2\r\n")
    files = [file.relative_to(origin) for file in origin.rglob("*") if file.is_file()]
    run(*GIT, "init", cwd=origin)
    run(*GIT, "add", ".", cwd=origin)
    run(*GIT, "commit", "-m", "first", cwd=origin)
    run(*GIT, "clone", "--config", "core.autocrlf=true", origin, clone)
    assert [f for f in files if (clone / f).read_bytes() != (origin / f).read_bytes()] == []
    assert "solve" in run(clone / "fairflow", "--help").stdout


def test_only_notebooks_need_python(checkout: Checkout) -> None:
    checkout.call("solve")
    assert "Python (3.11 or later) is needed" in checkout.call("reports", status=2)


def test_every_listed_command_has_help() -> None:
    lines = run(LAUNCHER, "--help").stdout.splitlines()
    commands = [line.split()[0] for line in lines if line[:2] == "  " and line[2].islower()]
    assert len(commands) >= 8
    for command in commands:
        assert f"fairflow {command}" in run(LAUNCHER, command, "--help").stdout.lower()
