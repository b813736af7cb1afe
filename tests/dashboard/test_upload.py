import base64

import pytest

from hrgviz.dashboard.components.upload import HrgUpload


def send(*chunks, size=6):
    files, failures = [], []
    box = HrgUpload(files.append, failures.append)
    for offset, data in chunks:
        encoded = data and base64.b64encode(data).decode()
        box.receive({"id": "1", "name": "g.txt", "size": size, "offset": offset, "data": encoded})
    return [file.path.read_bytes() for file in files], failures


def test_a_file_is_passed_on_only_once_it_is_whole():
    assert send((0, b"a b")) == ([], [])
    assert send((0, b"a b"), (3, b" c\n")) == ([b"a b c\n"], [])


@pytest.mark.parametrize(
    "chunks",
    [[(3, b" c\n")], [(0, b"a b"), (0, b"a b")], [(0, b"a b"), (3, None)], [(0, b"too long")]],
    ids=["out of order", "twice", "unreadable", "too long"],
)
def test_a_wrong_chunk_fails_with_a_notice(chunks):
    assert send(*chunks) == ([], ["g.txt did not arrive whole; upload it again."])


def test_a_file_beyond_the_limit_is_refused_at_its_first_chunk():
    files, [failure] = send((0, b"a b"), size=10**9)
    assert (files, "limit of 500 MB" in failure) == ([], True)
