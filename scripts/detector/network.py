"""The network, and the file that indexer/illustrations/builtin/network.cpp reads it from."""

import struct
from typing import NamedTuple

import torch
from torch import nn
from torch.nn import functional


class Layer(NamedTuple):
    """A convolution, to which an earlier layer's output may be added, and then a rectifier."""

    outputs: int
    kernel: int = 3
    stride: int = 1
    dilation: int = 1
    added: int = -1  # If that layer is twice as large, this one is enlarged to fit.


# The input is the page with each 4 x 4 pixels as 16 channels.
LAYERS = [
    Layer(32),
    Layer(48, stride=2),
    Layer(48, added=1),
    Layer(64, stride=2),
    Layer(64, added=3),
    Layer(80, stride=2),
    Layer(80, added=5),
    Layer(80, dilation=2, added=6),
    Layer(80, dilation=4, added=7),
    Layer(64, kernel=1, added=4),
    Layer(64, added=9),
    Layer(48, kernel=1, added=2),
    Layer(32),
    Layer(2, kernel=1),  # Logits: inside a box; and if so, a picture's. It has no rectifier.
]


class Network(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        inputs = [16, *(layer.outputs for layer in LAYERS)]
        self.convolutions = nn.ModuleList(
            nn.Conv2d(
                count, outputs, kernel, stride, kernel // 2 * dilation, dilation, bias=outputs == 2
            )
            for count, (outputs, kernel, stride, dilation, _) in zip(inputs, LAYERS, strict=False)
        )
        self.norms = nn.ModuleList(nn.BatchNorm2d(layer.outputs) for layer in LAYERS[:-1])

    def forward(self, pages: torch.Tensor) -> torch.Tensor:
        values = functional.pixel_unshuffle(1 - pages / 255, 4)
        values = values.contiguous(memory_format=torch.channels_last)
        kept: list[torch.Tensor] = []
        for layer, convolution, norm in zip(LAYERS, self.convolutions, self.norms, strict=False):
            values = norm(convolution(values))
            if layer.added >= 0:
                if values.shape != kept[layer.added].shape:
                    values = functional.interpolate(values, scale_factor=2)
                values = values + kept[layer.added]
            values = functional.relu(values)
            kept.append(values)
        return self.convolutions[-1](values)

    def as_file(self) -> bytes:
        """Each layer's shape, a scale and a bias for each output, and its weights as bytes."""
        parts = [b"platen-net-1", struct.pack("<i", len(LAYERS))]
        for number, layer in enumerate(LAYERS):
            weights, bias = self.convolutions[number].weight, self.convolutions[number].bias
            if bias is None:
                norm = self.norms[number]
                gain = norm.weight / (norm.running_var + norm.eps).sqrt()
                weights, bias = (
                    weights * gain.view(-1, 1, 1, 1),
                    norm.bias - norm.running_mean * gain,
                )
            scale = weights.abs().amax((1, 2, 3)).clamp(min=1e-9) / 127
            steps = (weights.permute(2, 3, 1, 0) / scale).round().to(torch.int8)
            parts.append(struct.pack("<5i", *layer))
            parts += [each.detach().contiguous().numpy().tobytes() for each in (scale, bias, steps)]
        return b"".join(parts)
