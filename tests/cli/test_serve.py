import re
import resource
import subprocess
import sys

import pytest

from tests.harness.pictures import picture
from tests.harness.pixels import decode
from tests.harness.server import PROGRAM, ROOT, Server, environment_with


def run(*arguments, **settings):
    return subprocess.run(
        [PROGRAM, *arguments],
        env=environment_with(settings),
        capture_output=True,
        text=True,
        timeout=20,
        check=False,
    )


def test_version_and_help():
    assert re.fullmatch(r"platen \d+\.\d+\.\d+\n", run("--version").stdout)
    help_text = run("serve", "--help")
    assert (help_text.returncode, "--listen" in help_text.stdout) == (0, True)


@pytest.mark.parametrize(
    ("arguments", "settings", "named"),
    [
        (["--frobnicate"], {}, "--frobnicate"),
        (["--listen", "8182"], {}, "server.listen"),
        (["--config", "missing.toml"], {}, "missing.toml"),
        ([], {"image_jpeg_quality": "101"}, "PLATEN_IMAGE_JPEG_QUALITY"),
        ([], {"image_max_width": "100"}, "image.tile_size"),
        ([], {"server_public_url": "example.org"}, "server.public_url"),
        ([], {"server_prefix": "/a b"}, "server.prefix"),
        ([], {"server_trusted_proxies": "10.0.0.0/33"}, "server.trusted_proxies"),
    ],
)
def test_wrong_usage_exits_with_2_and_names_the_cause(tmp_path, arguments, settings, named):
    result = run("serve", tmp_path, "--state", tmp_path / ".state", *arguments, **settings)
    assert (result.returncode, named in result.stderr) == (2, True), result.stderr


def test_a_missing_library(tmp_path):
    result = run("serve", tmp_path / "nowhere")
    assert (result.returncode, "nowhere" in result.stderr) == (2, True)


def test_a_taken_port_exits_with_1(server, tmp_path):
    result = run(
        "serve", tmp_path, "--state", tmp_path / ".state", "--listen", f"127.0.0.1:{server.port}"
    )
    assert (result.returncode, "--listen" in result.stderr) == (1, True)


def test_flags_win_over_variables_and_variables_over_the_file(tmp_path):
    picture(30, 20).save(tmp_path / "a.png")
    config = tmp_path / "platen.toml"
    config.write_text("[image]\ntile_size = 256\nmax_area = 1_000_000\n")
    arguments = ["--config", str(config), "--no-index"]
    with Server(tmp_path, arguments, image_tile_size=128, server_listen="nonsense") as server:
        info = server.get("/iiif/3/a/info.json").json()
    assert (info["tiles"][0]["width"], info["maxArea"]) == (128, 1_000_000)


def test_state_is_under_xdg_data_home_and_the_library_is_not_written(tmp_path):
    (tmp_path / "scans").mkdir()
    environment = environment_with({}) | {"XDG_DATA_HOME": str(tmp_path / "data")}
    command = [PROGRAM, "serve", tmp_path / "scans", "--listen", "127.0.0.1:0"]
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True) as process:
        printed = [process.stdout.readline() for _ in range(3)]
        process.terminate()
    (state,) = (tmp_path / "data/platen").iterdir()
    assert printed[1].split() == ["State:", str(state)]
    assert (process.returncode, list((tmp_path / "scans").iterdir())) == (0, [])


def test_a_full_disk_is_named_and_not_remembered(tmp_path):
    picture(900, 900).save(tmp_path / "a.png")
    with Server(tmp_path) as server:
        unlimited = resource.RLIM_INFINITY
        resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (100_000, unlimited))
        reply = server.get("/iiif/3/a/full/max/0/default.jpg")
        assert (reply.status, "state folder" in reply.text) == (500, True)
        resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (unlimited, unlimited))
        assert server.get("/iiif/3/a/full/max/0/default.jpg").status == 200


def test_the_demo_book_has_print_on_every_page(tmp_path):
    subprocess.run([sys.executable, ROOT / "scripts/demo_book.py", tmp_path / "demo"], check=True)
    with Server(tmp_path / "demo") as server:
        images = server.get("/api/images").json()["images"]
        assert len(images) == 4
        for image in images:
            page = decode(server.get(image["service"] + "/full/525,/0/gray.png").body)
            assert 0.01 < sum(page.histogram()[:128]) / (525 * 750) < 0.2
