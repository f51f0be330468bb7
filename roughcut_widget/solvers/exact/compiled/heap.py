"""A priority queue of small whole numbers, whose keys can be lowered: a heap of four branches."""

from typing import NamedTuple

import numpy as np

from ....model.arrays import Floats
from ...acceleration.jit import inlined, int64, uint64
from .market import Indices


class Heap(NamedTuple):
    """The items and their keys in heap order, and each item's place. The caller keeps the size."""

    items: Indices
    keys: Floats
    places: Indices


def new_heap(size: int) -> Heap:
    return Heap(np.zeros(size + 4, np.uint32), np.zeros(size + 4), np.zeros(size, np.uint32))


@inlined
def _put(heap: Heap, place: int, item: int, key: float) -> None:
    heap.items[uint64(place)], heap.keys[uint64(place)] = item, key
    heap.places[uint64(item)] = place


@inlined
def lift(heap: Heap, place: int, item: int, key: float) -> None:
    """Give an item a lower key. A new item's place is the heap's size."""
    while place > 0:
        parent = (place - 1) >> 2
        if heap.keys[uint64(parent)] <= key:
            break
        _put(heap, place, heap.items[uint64(parent)], heap.keys[uint64(parent)])
        place = parent
    _put(heap, place, item, key)


@inlined
def pop(heap: Heap, size: int) -> int:
    """Take out the item with the least key, which leaves ``size`` items."""
    keys, top = heap.keys, heap.items[0]
    item, key, place = heap.items[size], keys[size], 0
    for spare in range(4):
        keys[uint64(size + spare)] = np.inf
    while 4 * place + 1 < size:
        first = 4 * place + 1
        left = first + (keys[uint64(first + 1)] < keys[uint64(first)])
        right = first + 2 + (keys[uint64(first + 3)] < keys[uint64(first + 2)])
        child = right if keys[uint64(right)] < keys[uint64(left)] else left
        if keys[uint64(child)] >= key:
            break
        _put(heap, place, heap.items[uint64(child)], keys[uint64(child)])
        place = child
    _put(heap, place, item, key)
    return int64(top)
