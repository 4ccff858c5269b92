"""What to call when some walks never end. Each expression works for any kind of `net`."""

from ..networks.network import Network
from ..solvers.chain import Mask
from ..solvers.reachability import reaching


def part_where_walks_end(net: Network, traps: Mask) -> str:
    """The largest component if it holds the traps, or else all that reaches one."""
    largest = net._in_largest_component()
    if largest[traps].all() and largest.sum() > traps.sum():
        return "take read_network(net).largest_component()"
    if (reaching(net.weights, traps) == traps).all():
        return "choose another trap, such as one in the largest_component(): no arc leads to this"
    return (
        "take read_network(net).subnetwork(Trapping(net, trap).hit_probability > 0), as "
        "largest_component() would not hold a walk to this trap"
    )
