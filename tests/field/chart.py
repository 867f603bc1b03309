"""A bar chart of ratios, as SVG."""
import math
from collections.abc import Mapping
from html import escape

WIDTH, LEFT, TOP, ROW = 720, 130, 44, 22

PAGE = """<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}"
     font-family="sans-serif" font-size="13" fill="#1f2328">
<rect width="100%" height="100%" fill="#fff"/>
<text x="{left}" y="24" font-weight="bold">{title}</text>
{bars}
<line x1="{one:.1f}" x2="{one:.1f}" y1="{top}" y2="{bottom}" stroke="#cf222e" stroke-dasharray="3 2"/>
<text x="{one:.1f}" y="{foot}" text-anchor="middle" fill="#cf222e">{peer}</text>
</svg>
"""

BAR = """<text x="{label}" y="{base}" text-anchor="end">{name}</text>
<rect x="{left}" y="{y}" width="{length:.1f}" height="16" fill="#54aeff"/>
<text x="{end:.1f}" y="{base}">{ratio:.1f}x</text>"""


def ratio_chart(title: str, peer: str, ratios: Mapping[str, float]) -> str:
    scale = (WIDTH - LEFT - 60) / math.ceil(max(ratios.values()))
    ranked = sorted(ratios.items(), key=lambda item: -item[1])
    bars = "\n".join(
        BAR.format(label=LEFT - 8, left=LEFT, y=TOP + row * ROW, base=TOP + row * ROW + 13,
                   name=escape(name), length=ratio * scale, end=LEFT + ratio * scale + 6, ratio=ratio)
        for row, (name, ratio) in enumerate(ranked))
    bottom = TOP + len(ranked) * ROW
    return PAGE.format(width=WIDTH, height=bottom + 28, left=LEFT, title=escape(title), bars=bars,
                       one=LEFT + scale, top=TOP - 6, bottom=bottom, foot=bottom + 16, peer=escape(peer))
