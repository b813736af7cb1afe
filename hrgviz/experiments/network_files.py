"""Find or download the paper's real networks."""

import gzip
import os
import warnings
import zlib
from collections.abc import Sequence
from pathlib import Path, PurePosixPath
from types import ModuleType

from hrgviz.errors import InputError, require_choice
from hrgviz.experiments.paper_networks import NETWORKS, Network
from hrgviz.graph import Graph

SNAP_URL = "https://snap.stanford.edu/data/"

Folder = str | os.PathLike[str] | None

_PAGE_TITLES = {"com-lj": "com-LiveJournal"}
_TIMEOUT_SECONDS = 20
_CHUNK_BYTES = 2**18


def read_network(name: str, *, folder: Folder = None, progress: bool = True) -> Graph:
    """Read one of the paper's 19 SNAP networks, downloading it if `folder` does not have it.

    `name` is the paper's or SNAP's, in any case: "Wiki-Vote", "com-dblp", "p2p-Gnutella31".
    `folder` defaults to $HRGVIZ_DATA, or else to the user's cache. A file there may be gzipped or
    not. If the download fails, InputError says what to fetch by hand and where to put it.

    >>> import hrgviz, pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = pathlib.Path(folder, "wiki-Vote.txt").write_text("30 1412\\n30 3352\\n")
    ...     hrgviz.read_network("Wiki-Vote", folder=folder)
    Graph(n=3, m=2)
    """
    from hrgviz.io.reading import read

    return read(find_or_download(network_named(name), data_folder(folder), progress))


def network_named(name: object) -> Network:
    """The network that the paper or SNAP calls `name`."""
    for network in NETWORKS:
        if isinstance(name, str) and name.lower() in _aliases(network):
            return network
    by_name = {network.name: network for network in NETWORKS}
    return by_name[require_choice("network", name, by_name)]


def data_folder(folder: Folder) -> Path:
    """Where networks are looked for, and downloaded to."""
    if folder is None:
        folder = os.environ.get("HRGVIZ_DATA") or _pooch().os_cache("hrgviz")
    if not isinstance(folder, str | os.PathLike):
        raise InputError(f"folder must be a path, not {type(folder).__name__}")
    return Path(folder).expanduser()


def find(network: Network, folder: Path) -> Path | None:
    """The network's file in `folder`. Unpacking often changes its name to the paper's."""
    names = {alias + ending for alias in _aliases(network) for ending in (".txt", ".txt.gz")}
    files = (path for path in sorted(folder.glob("*")) if path.name.lower() in names)
    return next(filter(Path.is_file, files), None)


def find_or_download(network: Network, folder: Path, progress: bool) -> Path:
    """The network's file, downloaded if need be."""
    return find(network, folder) or _download(network, folder, progress)


def find_or_download_all(networks: Sequence[Network], folder: Path, progress: bool) -> list[Path]:
    """The networks' files. If a download fails, the error also names the other missing ones."""
    paths = []
    for index, network in enumerate(networks):
        try:
            paths.append(find_or_download(network, folder, progress))
        except InputError as error:
            later = [_url(each) for each in networks[index + 1 :] if not find(each, folder)]
            if later:
                raise InputError(
                    "\n".join([str(error), "That folder also lacks:", *later])
                ) from None
            raise
    return paths


def _url(network: Network) -> str:
    return f"{SNAP_URL}{network.stem}.txt.gz"


def _aliases(network: Network) -> set[str]:
    names = {network.name, PurePosixPath(network.stem).name, _PAGE_TITLES.get(network.name)}
    return {name.lower() for name in names if name}


def _pooch() -> ModuleType:
    """Imported late, and without tqdm's advice that a notebook should install widgets."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "IProgress not found")
        import pooch
    return pooch


def _download(network: Network, folder: Path, progress: bool) -> Path:
    pooch = _pooch()
    url = _url(network)
    name = PurePosixPath(url).name
    http = pooch.HTTPDownloader(progress, _CHUNK_BYTES, timeout=_TIMEOUT_SECONDS)

    def download_whole(url: str, draft: str, cache: object) -> None:
        os.remove(draft)  # a temporary file is private, and the folder may be shared
        # With no published checksums, gzip's own keeps login pages and cut files out of the cache.
        http(url, draft, cache)
        with gzip.open(draft) as unpacked:
            if not unpacked.read(1):
                raise EOFError("the file is empty")
            while unpacked.read(_CHUNK_BYTES):
                pass

    cache = pooch.Pooch(folder, SNAP_URL, registry={name: None}, urls={name: url})
    try:
        return Path(cache.fetch(name, downloader=download_whole))
    except (OSError, EOFError, zlib.error) as error:  # the errors of requests are OSErrors
        raise InputError(
            f"cannot download {network.name} ({_reason(error)}). "
            f"Get {url} by hand, and save it as {folder / name}"
        ) from None


def _reason(error: Exception) -> str:
    if hasattr(error, "response"):  # an error of requests, with which pooch downloads
        if error.response is None:
            return "no connection, or it broke off"
        return f"the server answered {error.response.status_code}"
    if isinstance(error, gzip.BadGzipFile | EOFError | zlib.error):
        return "what arrived is not a whole gzip file"
    return str(error)
