"""The mechanism from pin coordinates alone, sharing no code with the model."""

import numpy as np


def elbow(first, second, to_first, to_second):
    """Where two circles cross, to the left of the line from the first centre to the second."""
    gap = np.abs(second - first)
    along = (to_first**2 - to_second**2 + gap**2) / (2 * gap)
    return first + (second - first) / gap * (along + 1j * np.sqrt(to_first**2 - along**2))


def rolled(geared, phi):
    """The output from pin coordinates and equal arcs at each mesh."""
    r1, r2, r3 = (geared.module * z / 2 for z in (geared.z1, geared.z2, geared.z3))
    pin = geared.crank * np.exp(1j * phi)
    joint = elbow(pin, geared.frame, r1 + r2 + geared.link_errors[0], r2 + r3 + geared.link_errors[1])
    coupler, rocker = np.unwrap(np.angle([joint - pin, joint - geared.frame]))
    idler = coupler - r1 * (phi - coupler) / r2
    output = rocker - r2 * (idler - rocker) / r3
    return output - output[0]


def geared_crank(indexer, angle):
    for link in indexer.drag_links:
        joint = elbow(link.frame, link.driver * np.exp(1j * angle), link.follower, link.coupler)
        angle = np.unwrap(np.angle(joint - link.frame)) + link.mounting
    return angle


def sampled(indexer, samples=14_400):
    """Reverse angle, stop to return, band and peak acceleration, counted from samples of the output."""
    alpha, step = np.linspace(0, 6 * np.pi, 3 * samples, endpoint=False, retstep=True)
    output = rolled(indexer.geared, geared_crank(indexer, alpha))
    behind = (np.maximum.accumulate(output) - output)[samples : 2 * samples]
    bottom = output[samples + behind.argmax()]
    band = np.count_nonzero((output >= bottom) & (output <= bottom + behind.max()))
    return (
        behind.max(),
        step * np.count_nonzero(behind),
        step * band,
        np.abs(np.diff(output, 2)).max() / step**2,
    )
