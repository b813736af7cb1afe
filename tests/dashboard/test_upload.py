import base64

import pytest

import hrgviz
from hrgviz.dashboard.components.upload import HrgUpload
from hrgviz.dashboard.uploaded_file import UploadedFile


def chunk(offset, data, number=1, size=6, name="g.txt"):
    encoded = None if data is None else base64.b64encode(data).decode()
    place = {"number": number, "name": name, "size": size, "offset": offset}
    return {"kind": "chunk", "reading": {}, "data": encoded, **place}


def receive(*messages):
    files, failures = [], []
    box = HrgUpload(lambda file, _: files.append(file), failures.append)
    for message in messages:
        box.receive(message)
    return [file and file.path.read_bytes() for file in files], failures


def send(*chunks, **file):
    return receive(*(chunk(*each, **file) for each in chunks))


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


def test_a_file_that_the_browser_has_lost_is_not_taken_for_an_empty_one():
    assert send((0, b""), size=0) == ([b""], [])
    assert send((0, None), size=0) == ([], ["g.txt did not arrive whole; upload it again."])


def test_a_chunk_that_a_stop_has_overtaken_is_ignored():
    assert receive(chunk(0, b"a b"), {"kind": "stop", "number": 2}, chunk(3, b" c\n")) == ([], [])


@pytest.mark.parametrize("name", ["run 12:30.csv.gz", "long " * 40 + ".csv.gz"])
def test_messages_use_the_users_own_name_and_the_path_keeps_its_suffixes(name):
    assert send((3, b"a b"), name=name)[1] == [f"{name} did not arrive whole; upload it again."]
    file = UploadedFile(name)
    assert (file.name, file.path.suffixes) == (name, [".csv", ".gz"])
    with pytest.raises(hrgviz.InputError) as raised:
        hrgviz.read(file.path)
    assert file.with_own_name(str(raised.value)) == f"{name}: the file is empty"


@pytest.mark.parametrize("name", ["../../up.txt", "C:\\folder\\up.txt", "..", "a\0b", "x" * 999])
def test_an_uploaded_name_stays_in_its_own_folder(name):
    file = UploadedFile(name)
    assert list(file.path.resolve().parent.iterdir()) == [file.path.resolve()]
