"""What `stochpack serve` refuses, and what it outlives."""

import contextlib
import http.client
import itertools
import json
import os
import socket
import sys
from pathlib import Path
from urllib.parse import urlsplit

import pytest

from conftest import EXAMPLES, serving

SHIPMENTS = (EXAMPLES / "synthetic-shipments.csv").read_bytes()
RATES = (EXAMPLES / "synthetic-rates.csv").read_bytes()
FORM = {"Content-Type": "multipart/form-data; boundary=parting"}
MIB = 1 << 20


def send(url, method, path, body=None, headers=FORM):
    """TOKEN in the path stands for the server's."""
    address = urlsplit(url)
    connection = http.client.HTTPConnection(address.netloc, timeout=120)
    connection.request(method, path.replace("TOKEN", address.query[6:]), body, headers)
    return connection.getresponse()


def opening(field, name="x"):
    disposition = f'form-data; name="{field}"; filename="{name}"'
    return f"--parting\r\nContent-Disposition: {disposition}\r\n\r\n".encode()


def form(shipment_bytes=SHIPMENTS, rate_bytes=RATES, name="s.csv", **choices):
    fields = [
        opening("choices") + json.dumps(choices).encode(),
        opening("shipments", name) + shipment_bytes,
        opening("rates", "r.csv") + rate_bytes,
    ]
    return b"\r\n".join([*fields, b"--parting--\r\n"])


def last_line(response):
    return json.loads(response.read().splitlines()[-1])


def long_solve(url, hard_files):
    return send(
        url, "POST", "/TOKEN/solve", form(*map(Path.read_bytes, hard_files), time_limit=3600)
    )


ROUTES = [
    ("GET", "/?token=TOKEN"),
    ("GET", "/TOKEN/main.js"),
    ("GET", "/TOKEN/controls"),
    ("POST", "/TOKEN/read"),
    ("POST", "/TOKEN/solve"),
    ("POST", "/TOKEN/stop/1"),
]


def test_a_request_needs_the_token_the_host_and_no_other_origin(url):
    address = urlsplit(url)
    token, port = address.query[6:], address.port
    small = form(b"departure,volume\nA,5\n")
    for method, path in ROUTES:

        def status(path=path, method=method, **headers):
            response = send(url, method, path, small if method == "POST" else None, FORM | headers)
            response.read()
            return response.status

        assert status() == status(Origin=f"http://{address.netloc}") == 200, path
        assert status(Host=f"localhost:{port}", Origin=f"http://localhost:{port}") == 200
        for wrong in ["", token[:-1], token + "0", "0" * len(token)]:
            assert status(path.replace("TOKEN", wrong)) == 403, (path, wrong)
        for host in [
            "example.test",
            f"example.test:{port}",
            f"127.0.0.1:{port + 1}",
            "127.0.0.1",
            "",
        ]:
            assert status(Host=host) == 403, (path, host)
        for origin in [
            "null",
            "http://example.test",
            f"http://127.0.0.1:{port + 1}",
            f"https://{address.netloc}",
        ]:
            assert status(Origin=origin) == 403, (path, origin)
    assert [send(url, "GET", path).status for path in ("/", "/main.js")] == [403, 403]


def test_every_response_has_a_strict_policy_and_is_not_stored(url):
    for path in ["/?token=TOKEN", "/", "/TOKEN/none"]:
        headers = send(url, "GET", path).headers
        policy = headers["Content-Security-Policy"]
        assert policy.startswith("default-src 'none'") and "frame-ancestors 'none'" in policy
        assert "unsafe" not in policy and "*" not in policy and ":" not in policy
        assert headers["Cache-Control"] == "no-store"


@pytest.mark.skipif(not Path("/proc/net/tcp").exists(), reason="only Linux lists its sockets so")
def test_it_listens_on_loopback_alone(url):
    sockets = [line.split() for line in Path("/proc/net/tcp").read_text().splitlines()]
    port = f":{urlsplit(url).port:04X}"
    assert [it[1] for it in sockets if it[1].endswith(port) and it[3] == "0A"] == [
        "0100007F" + port
    ]


def test_a_request_names_no_path(url, tmp_path):
    secret = tmp_path / "secret.csv"
    secret.write_bytes(SHIPMENTS)
    for flag in ["report", "loads", "save_instance", "proof", "carriers", "settings"]:
        assert (
            send(url, "POST", "/TOKEN/solve", form(**{flag: str(tmp_path / "x.csv")})).status == 400
        )
    assert list(tmp_path.iterdir()) == [secret]
    understood = json.load(send(url, "POST", "/TOKEN/read", form(b"", name=str(secret))))
    assert "it is empty" in understood["diagnostics"][0]["message"]
    for name in ["..%2F..%2FCargo.toml", str(secret).replace("/", "%2F"), "../page.html"]:
        assert send(url, "GET", f"/TOKEN/{name}").status == 404


def test_an_upload_past_the_limit_is_refused_before_it_ends(url):
    stated = send(url, "POST", "/TOKEN/read", None, FORM | {"Content-Length": str(2000 * MIB)})
    assert (stated.status, b"past the limit" in stated.read()) == (413, True)

    address = urlsplit(url)
    head = f"POST /{address.query[6:]}/solve HTTP/1.1\r\nHost: {address.netloc}\r\nContent-Length: {900 * MIB}\r\n"
    with socket.create_connection((address.hostname, address.port), timeout=60) as line:
        line.sendall(
            f"{head}Content-Type: {FORM['Content-Type']}\r\n\r\n".encode() + opening("rates")
        )
        for piece in itertools.chain(itertools.repeat(b"x" * MIB, 512), [b"x" * 1000]):
            line.sendall(piece)
        assert line.recv(12) == b"HTTP/1.1 413"


def test_bad_requests_and_bad_files_leave_it_working(url):
    for body in [
        b"",
        b"--parting\r\nnonsense",
        form()[:-40],
        opening("other") + b"\r\n--parting--",
    ]:
        assert send(url, "POST", "/TOKEN/read", body).status == 400
    for bad in [b"", b"\0\1\2", b"PK\3\4" + bytes(99), b"departure,volume\nA,-1\n", b"<table>"]:
        assert (
            "s.csv"
            in last_line(send(url, "POST", "/TOKEN/solve", form(bad)))["errors"][0]["message"]
        )
    assert last_line(send(url, "POST", "/TOKEN/solve", form(usable=400)))["errors"]
    assert last_line(send(url, "POST", "/TOKEN/solve", form()))["answer"]["brief"]["cost"] > 0


def progress(response):
    return json.loads(response.readline())["progress"]


def test_a_third_solve_waits_uncharged_and_each_is_stopped_only_by_its_own_tab(url, hard_files):
    first, second = long_solve(url, hard_files), long_solve(url, hard_files)
    ids = [progress(response)["id"] for response in (first, second)]
    third = send(url, "POST", "/TOKEN/solve", form(time_limit=2))
    # The lines come five times a second, so it has waited past its limit.
    assert [progress(third)["seconds"] for _ in range(12)] == [None] * 12
    assert json.load(send(url, "POST", "/TOKEN/read", form()))["intake"]

    send(url, "POST", f"/TOKEN/stop/{ids[0]}")
    assert last_line(first)["answer"]["brief"]["is_cut_short"]
    assert not last_line(third)["answer"]["brief"]["is_cut_short"]
    fourth, fifth = long_solve(url, hard_files), send(url, "POST", "/TOKEN/solve", form())
    assert progress(fourth)["seconds"] is not None
    assert progress(fifth)["seconds"] is None, "the second has stopped too"

    # A closed tab gives up its turn, long before its hour is over.
    second.close()
    assert last_line(fifth)["answer"]


def test_stalled_uploads_hold_no_turn(url):
    address = urlsplit(url)
    with contextlib.ExitStack() as stack:
        for path in ["read", "solve"] * 3:
            line = stack.enter_context(socket.create_connection((address.hostname, address.port)))
            head = f"POST /{address.query[6:]}/{path} HTTP/1.1\r\nHost: {address.netloc}\r\n"
            head += f"Content-Length: {MIB}\r\nContent-Type: {FORM['Content-Type']}\r\n\r\n"
            line.sendall(head.encode() + opening("rates") + b"x")
        assert json.load(send(url, "POST", "/TOKEN/read", form()))["intake"]
        assert last_line(send(url, "POST", "/TOKEN/solve", form()))["answer"]
        line.setblocking(False)
        with pytest.raises(BlockingIOError):
            line.recv(1)


def test_a_memory_limit_refuses_large_files_and_leaves_it_working(tmp_path):
    with serving(tmp_path, "--no-browser", "--memory-limit", "100M") as (_, url):
        for path in ["/TOKEN/read", "/TOKEN/solve"]:
            unreceived = send(url, "POST", path, form(b"x" * 120 * MIB))
            assert (unreceived.status, b"memory limit" in unreceived.read()) == (413, True)
            for rows in [300_000, 3_000_000]:
                unread = send(url, "POST", path, form(b"departure,volume\n" + b"A,5\n" * rows))
                assert "s.csv: reading it would pass the memory limit" in unread.read().decode()
        cartons = form(b"departure,cartons,CBM per carton\nA,100000,0.001\n")
        answer = last_line(send(url, "POST", "/TOKEN/solve", cartons))["answer"]
        assert answer["has_loads"] and answer["loads_xlsx"] is None
        assert not last_line(send(url, "POST", "/TOKEN/solve", form()))["answer"]["brief"][
            "is_cut_short"
        ]


@pytest.mark.skipif(sys.platform != "linux", reason="it records what xdg-open is given")
def test_the_browser_is_given_a_private_file_and_not_the_token(browser, tmp_path):
    folder, given = tmp_path / "server", tmp_path / "given"
    folder.mkdir()
    os.mkfifo(given)
    (tmp_path / "xdg-open").write_text(f'#!/bin/sh\necho "$@" > {given}\n')
    (tmp_path / "xdg-open").chmod(0o755)
    with serving(folder, PATH=str(tmp_path)) as (_, url), browser.new_context() as context:
        file = Path(given.read_text().strip())
        assert urlsplit(url).query[6:] not in str(file) and file.stat().st_mode & 0o077 == 0
        page = context.new_page()
        page.goto(file.as_uri())
        page.wait_for_url(url)
        assert "How many containers" in page.inner_text("h1") and not file.exists()


def test_a_port_that_is_taken_is_an_error(url, stochpack):
    port = urlsplit(url).port
    assert f"port {port}" in stochpack("serve", "--no-browser", "--port", port, status=1).stderr
