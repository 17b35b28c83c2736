"""The study's networks in PyTorch, beside BenchmarkTrain of models/network.

Both sides time whole steps (forward, backward and optimiser) in float32, on
random batches that are already in memory.
"""

import functools
import itertools
import math
import os
from collections.abc import Callable, Iterator

import torch
from torch import Tensor, nn

from harness import Row, calls_per_second, go_benchmark, interleaved

STEPS, INPUTS, BATCHES = 2, 16, 64
GOALS = {"lstm": {32: 6.0, 256: 4.0}, "mdn": {32: 3.0, 256: 3.0}}

Step = Callable[[], None]


def lstm(outputs: int) -> tuple[Callable[[Tensor], Tensor], torch.optim.Optimizer]:
    layers, head = nn.LSTM(INPUTS, 64, num_layers=5, dropout=0.2), nn.Linear(64, outputs)
    optimiser = torch.optim.Adam([*layers.parameters(), *head.parameters()], lr=0.005, fused=True)
    return lambda x: head(layers(x)[0][-1]), optimiser


def stepper(optimiser: torch.optim.Optimizer, loss: Callable[[int], Tensor]) -> Step:
    """Return a function that trains on the next batch, given the loss of each."""
    batches = itertools.cycle(range(BATCHES))

    def step() -> None:
        optimiser.zero_grad()
        loss(next(batches)).backward()
        optimiser.step()

    return step


def lstm_step(batch: int) -> Step:
    network, optimiser = lstm(1)
    x, y = torch.randn(BATCHES, STEPS, batch, INPUTS), torch.randn(BATCHES, batch, 1)
    return stepper(optimiser, lambda i: nn.functional.mse_loss(network(x[i]), y[i]))


def mixture_loss(outputs: Tensor, y: Tensor) -> Tensor:
    """Leaves out the censored examples that voltplan's loss also handles."""
    logits, means, log_spreads = outputs.chunk(3, dim=1)
    spreads = 0.005 + log_spreads.exp()
    log_density = -0.5 * ((y - means) / spreads) ** 2 - spreads.log() - 0.5 * math.log(2 * math.pi)
    return -(logits.log_softmax(1) + log_density).logsumexp(1).mean()


def mdn_step(batch: int) -> Step:
    widths = [STEPS * INPUTS, 24, 122, 116, 116, 90, 38]
    hidden = [part for pair in itertools.pairwise(widths) for part in (nn.Linear(*pair), nn.ReLU(True))]
    network = nn.Sequential(*hidden[:-1], nn.Tanh(), nn.Linear(widths[-1], 9))
    optimiser = torch.optim.RMSprop(network.parameters(), lr=0.01, alpha=0.9, foreach=True)
    x, y = torch.randn(BATCHES, batch, widths[0]), torch.randn(BATCHES, batch, 1)
    return stepper(optimiser, lambda i: mixture_loss(network(x[i]), y[i]))


def versus(work: str, kind: str, batch: int, peer: str, make: Callable[[], Step], goal: float | None) -> Row:
    """Time one network here and there, giving PyTorch its best thread count."""
    cores = os.cpu_count() or 1
    counts = sorted({cores, *(2**i for i in range(cores.bit_length()))})
    torch.set_flush_denormal(True)

    def peer_rate(threads: int) -> float:
        torch.set_num_threads(threads)
        torch.manual_seed(1)
        return batch * calls_per_second(make())

    ours, *rates = interleaved(
        functools.partial(go_benchmark, "./models/network", f"BenchmarkTrain/{kind}/{batch}", "samples/s"),
        *(functools.partial(peer_rate, threads) for threads in counts),
    )
    theirs, threads = max(zip(rates, counts, strict=True))
    return Row(
        f"{work}, batch {batch}",
        f"{ours:,.0f} samples/s",
        f"{peer}, {threads} thread{'s' * (threads > 1)}",
        f"{theirs:,.0f} samples/s",
        ours / theirs,
        goal,
    )


def rows(work: str, kind: str, make: Callable[[int], Step]) -> Iterator[Row]:
    peer = f"PyTorch {torch.__version__.split('+')[0]}"
    for batch, goal in GOALS[kind].items():
        yield versus(work, kind, batch, peer, functools.partial(make, batch), goal)


def lstm_rows() -> Iterator[Row]:
    return rows("Training the 5×64 LSTM", "lstm", lstm_step)


def mdn_rows() -> Iterator[Row]:
    return rows("Training the MDN", "mdn", mdn_step)
