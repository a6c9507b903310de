"""HTTPS on a network with no internet: the site's own certificate authority (CA) and its certificates."""

import ipaddress
import secrets
import ssl
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from pathlib import Path

from cryptography import x509
from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat
from cryptography.x509.oid import ExtendedKeyUsageOID, NameOID

from siteapp.server.network import as_address
from siteapp.store.site import SiteError, write_file

# All that a site network can hand out, so that a new router or lease needs no new CA. None of it is on the
# internet, so a stolen key cannot pose as a public site.
PRIVATE_NETWORKS = (
    "10.0.0.0/8",
    "172.16.0.0/12",
    "192.168.0.0/16",
    "100.64.0.0/10",
    "169.254.0.0/16",
    "127.0.0.0/8",
    "fc00::/7",
    "::1/128",
)
PRIVATE_DOMAINS = ("local", "internal", "home.arpa", "lan", "localhost")
CA_LIFE = timedelta(days=20 * 365)
LIFE = timedelta(days=365)  # iOS accepts 825 days at most
RENEW_BEFORE = timedelta(days=60)
_BACKDATED = timedelta(days=30)  # for a tablet whose clock is behind
_USAGES = (
    "digital_signature",
    "content_commitment",
    "key_encipherment",
    "data_encipherment",
    "key_agreement",
    "key_cert_sign",
    "crl_sign",
    "encipher_only",
    "decipher_only",
)


def _key_text(key: ec.EllipticCurvePrivateKey) -> bytes:
    return key.private_bytes(Encoding.PEM, PrivateFormat.PKCS8, NoEncryption())


def _draft(
    title: str, key: ec.EllipticCurvePrivateKey, now: datetime, life: timedelta, *usages: str
) -> x509.CertificateBuilder:
    return (
        x509.CertificateBuilder()
        .subject_name(_subject(title))
        .public_key(key.public_key())
        .serial_number(x509.random_serial_number())
        .not_valid_before(now - _BACKDATED)
        .not_valid_after(now + life)
        .add_extension(x509.KeyUsage(**{usage: usage in usages for usage in _USAGES}), critical=True)
        .add_extension(x509.ExtendedKeyUsage([ExtendedKeyUsageOID.SERVER_AUTH]), critical=False)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(key.public_key()), critical=False)
    )


def _subject(title: str) -> x509.Name:
    return x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, title)])


def _subtree(name: str) -> x509.GeneralName:
    is_network = as_address(name.split("/")[0])
    return x509.IPAddress(ipaddress.ip_network(name)) if is_network else x509.DNSName(name)


def _within(name: str, subtrees: Sequence[x509.GeneralName]) -> bool:
    if address := as_address(name):
        networks = (ipaddress.ip_network(t.value) for t in subtrees if isinstance(t, x509.IPAddress))
        return any(address in network for network in networks)
    return any(f".{name}".endswith(f".{t.value}") for t in subtrees if isinstance(t, x509.DNSName))


def names_in(certificate: x509.Certificate) -> list[str]:
    try:
        names = certificate.extensions.get_extension_for_class(x509.SubjectAlternativeName).value
    except x509.ExtensionNotFound:
        return []
    return [str(name.value) for name in names if isinstance(name, x509.DNSName | x509.IPAddress)]


class Authority:
    """The CA in a site's `tls` folder. If there is none it is made, for private names and for `names`."""

    def __init__(self, site_folder: Path, names: Sequence[str] = ()) -> None:
        self.folder = site_folder / "tls"
        self.server_file = self.folder / "server.pem"  # key and certificate together, so they change as one
        try:
            if not (self.folder / "ca.crt").exists():
                self._create(names)
            self.certificate = x509.load_pem_x509_certificate((self.folder / "ca.crt").read_bytes())
            key = serialization.load_pem_private_key((self.folder / "ca.key").read_bytes(), None)
            if not isinstance(key, ec.EllipticCurvePrivateKey) or (
                key.public_key() != self.certificate.public_key()
            ):
                raise ValueError("ca.key is not the key of ca.crt")
            constraints = self.certificate.extensions.get_extension_for_class(x509.NameConstraints).value
        except (OSError, ValueError, TypeError, x509.ExtensionNotFound) as error:
            raise SiteError(
                f"The site CA cannot be used: {error}. Take {self.folder} from a backup. {self.starting_over}"
            ) from error
        self._key, self._subtrees = key, constraints.permitted_subtrees or []

    def _create(self, names: Sequence[str]) -> None:
        key, title = ec.generate_private_key(ec.SECP256R1()), f"siteapp CA {secrets.token_hex(3)}"
        subtrees = [_subtree(name) for name in (*PRIVATE_DOMAINS, *PRIVATE_NETWORKS)]
        subtrees += [_subtree(name) for name in names if not _within(name, subtrees)]
        certificate = (
            _draft(title, key, datetime.now(UTC), CA_LIFE, "key_cert_sign", "crl_sign")
            .issuer_name(_subject(title))
            .add_extension(x509.BasicConstraints(ca=True, path_length=0), critical=True)
            .add_extension(x509.NameConstraints(subtrees, None), critical=True)
            .sign(key, hashes.SHA256())
        )
        self.folder.mkdir(mode=0o700, exist_ok=True)
        write_file(self.folder / "ca.key", _key_text(key))
        # Last, as it marks a whole CA.
        write_file(self.folder / "ca.crt", certificate.public_bytes(Encoding.PEM))

    @property
    def starting_over(self) -> str:
        return f"To start a new CA, move {self.folder} away; every tablet must then be set up again."

    @property
    def title(self) -> str:
        return str(self.certificate.subject.get_attributes_for_oid(NameOID.COMMON_NAME)[0].value)

    @property
    def fingerprint(self) -> str:
        """SHA-256, written as tablets show it."""
        return self.certificate.fingerprint(hashes.SHA256()).hex(" ").upper()

    @property
    def public_names(self) -> list[str]:
        """What it may vouch for besides private names and addresses."""
        names = [str(subtree.value) for subtree in self._subtrees]
        return [name for name in names if name not in (*PRIVATE_DOMAINS, *PRIVATE_NETWORKS)]

    def permits(self, name: str) -> bool:
        return _within(name, self._subtrees)

    def renew(self, names: Sequence[str], now: datetime) -> bool:
        """Make `server_file` fit for these names, if it is not. Returns whether it changed."""
        if self._is_fit(names, now):
            return False
        key = ec.generate_private_key(ec.SECP256R1())
        listed = [x509.IPAddress(ip) if (ip := as_address(name)) else x509.DNSName(name) for name in names]
        certificate = (
            _draft("siteapp server", key, now, LIFE, "digital_signature")
            .issuer_name(self.certificate.subject)
            .add_extension(x509.BasicConstraints(ca=False, path_length=None), critical=True)
            .add_extension(x509.SubjectAlternativeName(listed), critical=False)
            .add_extension(x509.AuthorityKeyIdentifier.from_issuer_public_key(self._key.public_key()), False)
            .sign(self._key, hashes.SHA256())
        )
        write_file(self.server_file, _key_text(key) + certificate.public_bytes(Encoding.PEM))
        return True

    def _is_fit(self, names: Sequence[str], now: datetime) -> bool:
        try:
            present = x509.load_pem_x509_certificate(self.server_file.read_bytes())
            present.verify_directly_issued_by(self.certificate)
            load_context(self.server_file, self.server_file)
        except (OSError, ValueError, InvalidSignature, SiteError):
            return False
        in_date = present.not_valid_before_utc <= now < present.not_valid_after_utc - RENEW_BEFORE
        return in_date and set(names_in(present)) == set(names)


def load_context(certificate: Path, key: Path) -> ssl.SSLContext:
    def refuse_password() -> str:
        raise SiteError(f"The key {key} is locked with a password. Give one without.")

    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    try:
        context.load_cert_chain(certificate, key, refuse_password)
    except ssl.SSLError as error:
        if error.reason in ("KEY_VALUES_MISMATCH", "KEY_TYPE_MISMATCH", "NO_CERTIFICATE_ASSIGNED"):
            raise SiteError(f"{key} is not the key of the certificate {certificate}.") from error
        cause = f" ({error.reason})" if error.reason else ""
        raise SiteError(
            f"{certificate} and {key} are not a usable PEM certificate and key{cause}."
        ) from error
    except OSError as error:
        raise SiteError(f"{certificate} or {key} cannot be read: {error.strerror}.") from error
    return context


def read_certificate(path: Path, now: datetime) -> x509.Certificate:
    """The first one in a file of the user's own, if it is in date."""
    try:
        certificate = x509.load_pem_x509_certificate(path.read_bytes())
    except OSError as error:
        raise SiteError(f"{path} cannot be read: {error.strerror}.") from error
    except ValueError as error:
        raise SiteError(
            f"{path} is not a certificate in PEM format (plain text, not DER, PFX or UTF-16)."
        ) from error
    start, end = certificate.not_valid_before_utc, certificate.not_valid_after_utc
    if not start <= now <= end:
        raise SiteError(
            f"The certificate {path} is valid from {start:%Y-%m-%d} to {end:%Y-%m-%d}, and this machine's "
            f"date is {now:%Y-%m-%d}."
        )
    return certificate
