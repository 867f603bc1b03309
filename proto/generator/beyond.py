"""What we assume of the calls beyond the table. gl.xml gives only their names to go by."""
import re

from .table import Table


def only_asks(name: str) -> bool:
    """Such a call does not show that a process draws."""
    return name.startswith("glGet")


def may_change_arrays(name: str) -> bool:
    return re.search("Array|Pointer|Client|VertexBuffer", name) is not None


def idle_names(table: Table) -> list[str]:
    """Those that change no picture. An older tape may hold one of the table's own calls by name.

    What glGetTextureImage and its kin read back is a picture too.
    """
    queries = [name for name in table.registry.commands if re.match("glIs|glGet(?!.*Tex.*Image)", name)]
    annotations = [call.name for call in table.calls if call.meaning.is_annotation]
    return sorted({*queries, *annotations, *table.idle_calls})
