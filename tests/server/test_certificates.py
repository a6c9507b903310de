"""The site CA and its renewals. Addresses here are only written into certificates, never connected to."""

import threading
from datetime import UTC, datetime, timedelta

import ifaddr
import pytest
from cryptography import x509

from siteapp.commands import serve
from siteapp.server import network, tls
from siteapp.server.endpoint import Listener, Options
from siteapp.server.http import Server
from siteapp.store.site import SiteError
from siteapp.web.app import create_app
from tests.site_support import Caller
from tests.tls_support import connect_tls

LAN = Options(8000, lan=True)


@pytest.fixture
def addresses(monkeypatch):
    """The machine's addresses, which a test can change."""
    found = ["192.168.1.20"]
    monkeypatch.setattr(network, "machine_addresses", lambda: list(found))
    monkeypatch.setattr(network, "machine_names", lambda: ["box.local"])
    return found


@pytest.fixture
def server(world):
    server = Server(create_app(world.site), "127.0.0.1", 0)
    server.prepare()
    threading.Thread(target=server.serve).start()
    yield server
    server.stop()


def served(authority):
    return x509.load_pem_x509_certificate(authority.server_file.read_bytes())


def test_a_new_lease_renews_the_running_servers_certificate_under_the_same_ca(
    world, addresses, server, capsys
):
    listener, folder = Listener(world.site, LAN), world.site.folder
    root, troubles = (folder / "tls/ca.crt").read_bytes(), {}
    serve.do_chores(server, listener, troubles)
    assert tls.names_in(served(listener.authority)) == ["192.168.1.20", "127.0.0.1", "box.local", "localhost"]
    with pytest.raises(OSError, match="mismatch"):
        connect_tls(folder, server.port, "10.4.0.7")

    addresses[:] = ["10.4.0.7"]
    serve.do_chores(server, listener, troubles)
    for name in ("10.4.0.7", "box.local"):
        assert (
            Caller(connection=connect_tls(folder, server.port, name)).ask("GET", "/api/session").status == 200
        )
    assert ((folder / "tls/ca.crt").read_bytes(), troubles) == (root, {})
    assert world.site.setting("base_url") == f"https://10.4.0.7:{server.port}"
    assert "address was https://192.168.1.20:" in capsys.readouterr().err


def test_a_failed_chore_is_reported_once_and_shown_to_engineers(world, addresses, server, capsys):
    client, listener = world.client("engineer"), Listener(world.site, LAN)
    troubles = world.app.extensions.setdefault("troubles", {})
    (world.site.folder / "backups").write_text("in the way")
    for _ in range(2):
        serve.do_chores(server, listener, troubles)
    assert capsys.readouterr().err.count("The daily copy failed") == 1
    assert "The daily copy failed" in client.get("/backup").text
    (world.site.folder / "backups").unlink()
    serve.do_chores(server, listener, troubles)
    assert troubles == {}


def test_the_address_outlives_a_second_adapter_an_outage_and_a_local_run(world, addresses):
    listener = Listener(world.site, LAN)
    for now in (["192.168.1.20"], ["10.0.0.2", "192.168.1.20"], []):
        addresses[:] = now
        listener.refresh()
        assert listener.publish(8000) is None
    assert Listener(world.site, Options(8001)).publish(8001) is None
    assert world.site.setting("base_url") == "https://192.168.1.20:8000"


def test_it_renews_near_expiry_and_after_damage_but_not_before(tmp_path):
    authority, now = tls.Authority(tmp_path), datetime.now(UTC)
    renewals = [authority.renew(["site.local"], now + timedelta(days=day)) for day in (0, 300, 310)]
    assert renewals == [True, False, True]
    assert authority.renew(["site.local"], now)  # the clock was put right again
    certificate = served(authority)
    assert certificate.not_valid_after_utc - certificate.not_valid_before_utc <= timedelta(days=825)
    authority.server_file.write_text("torn")
    assert authority.renew(["site.local"], now)


@pytest.mark.parametrize("name", ["bank.example", "notlocal", "203.0.113.9"])
def test_the_key_cannot_vouch_for_a_public_name(world, server, name):
    authority = tls.Authority(world.site.folder)
    authority.renew([name], datetime.now(UTC))
    server.context = tls.load_context(authority.server_file, authority.server_file)
    assert not authority.permits(name)
    with pytest.raises(OSError, match="permitted subtree violation"):
        connect_tls(world.site.folder, server.port, name)


def test_a_public_name_counts_only_when_the_ca_is_made(world, addresses, server):
    addresses.append("203.0.113.8")
    listener = Listener(world.site, Options(443, lan=True, names=("bars.example",)))
    addresses.append("203.0.113.9")
    listener.refresh()
    assert (listener.url(443), listener.left_out) == ("https://bars.example", ["203.0.113.9"])
    server.context = listener.context
    assert Caller(connection=connect_tls(world.site.folder, server.port, "bars.example")).sign_in("engineer")
    assert Listener(world.site, Options(443, lan=True, names=("new.lan",))).url(443) == "https://new.lan"
    with pytest.raises(SiteError, match=r"cannot vouch for other\.example.*set up again"):
        Listener(world.site, Options(443, lan=True, names=("other.example",)))


def test_a_ca_that_lost_its_key_is_never_silently_replaced(tmp_path):
    root = tls.Authority(tmp_path).certificate
    (tmp_path / "tls/ca.key").unlink()
    with pytest.raises(SiteError, match="from a backup"):
        tls.Authority(tmp_path)
    assert x509.load_pem_x509_certificate((tmp_path / "tls/ca.crt").read_bytes()) == root


def test_plain_http_on_the_network_comes_with_a_warning(world, addresses, capsys):
    serve.announce(Listener(world.site, Options(8000, host="0.0.0.0")), 8000)
    printed = capsys.readouterr()
    assert printed.out.startswith(f"Serving {world.site.folder} at http://192.168.1.20:8000\n")
    assert "This is plain HTTP" in printed.err


def test_a_real_adapter_comes_before_virtual_and_self_assigned_ones(monkeypatch):
    listed = {"lo": "127.0.0.1", "docker0": "172.17.0.1", "eth0": "169.254.3.4", "wlan0": "192.168.1.20"}
    adapters = [
        ifaddr.Adapter(name, name, [ifaddr.IP(address, 24, name)]) for name, address in listed.items()
    ]
    monkeypatch.setattr(ifaddr, "get_adapters", lambda: adapters)
    assert network.machine_addresses() == ["192.168.1.20", "172.17.0.1", "169.254.3.4"]
