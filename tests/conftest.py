import pytest

import recipnet_core as rn


@pytest.fixture
def read(tmp_path):
    """Write a file and read it back as {(source, target): weight}."""

    def arcs(content, name="network.csv", **options):
        file = tmp_path / name
        file.write_bytes(content if isinstance(content, bytes) else content.encode())
        graph = rn.read_network(file, **options).to_networkx()
        return {(u, v): weight for u, v, weight in graph.edges(data="weight")}

    return arcs
