"""Sealing a pack does not cut off a reply that is being sent from its files."""

import socket

from tests.harness.library import eventually


def test_a_pdf_is_sent_whole_though_its_tiles_are_replaced(library):
    library.put_book("b", range(24), (1500, 2000))
    library.index(image_jpeg_quality=100)
    old = set(library.tile_files())
    with library.serve(image_jpeg_quality=100) as server:
        url = server.get(f"/presentation/3/{library.ids()['b']}/manifest").json()["rendering"][0][
            "id"
        ]
        whole = server.get(url.removeprefix(server.url[:-1])).body
        assert len(whole) > 12 << 20  # More than the sockets' buffers take.
        connection = server.connect()
        connection.connect()
        connection.sock.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 16)
        connection.request("GET", url.removeprefix(server.url[:-1]))
        reply = connection.getresponse()
        for page in (library / "b").iterdir():
            page.unlink()
        library.put_book("b", range(30, 31))
        library.index(packs_keep_withdrawn_days=0)
        assert reply.read() == whole
        connection.close()
        eventually(lambda: library.index() and not old & set(library.tile_files()))
