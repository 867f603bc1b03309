"""Which entry of the reference OpenGL each call of a tape goes to."""
from .entries import entry_name
from .table import Table
from .text import BANNER, lines

SOURCE = BANNER + """#include "replay/gl/api.h"
#include "replay/player/invoke.h"

namespace gltape::player {{

const Invoker kInvokers[kCallIdLimit] = {{
{invokers}
}};

}}  // namespace gltape::player
"""


def emit(table: Table) -> dict[str, str]:
    invokers = {call.number: f"Invoke<gl::api::{entry_name(call)}>" for call in table.gl_calls}
    return {"replay/player/invokers.cc": SOURCE.format(
        invokers=lines(f"    {invokers.get(number, 'nullptr')}," for number in range(max(invokers) + 1)))}
