"""The table's rules for sizes that no expression of the arguments gives, each as C++."""
import re
from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Rule:
    """In the code, {args} stands for the rule's arguments and {pointer} for the one that is sized.

    {transfer} is kPack or kUnpack, and {target} the texture's target or 0.
    """
    # For the recorder, after the driver has accepted the call. A rule has one of these two.
    count: str = ""
    memory: str = ""
    # For passing the call to a driver, which reads so many values, or an image of this description.
    read_count: str = ""
    image: str = ""
    in_pixel_buffer: bool = False  # The pointer is an offset if one is bound.


def _image(description: str) -> Rule:
    return Rule(memory="Image({transfer}, {target}, {{" + description + "}}, {pointer})",
                image=description, in_pixel_buffer=True)


_RULES = {
    "Image": _image("{args}"),
    "Bitmap": _image("{args}, 1, GL_COLOR_INDEX, GL_BITMAP"),
    "Blocks": Rule(memory="CompressedImage({target}, {args}, {pointer})", read_count="{args}",
                   in_pixel_buffer=True),
    "PixelMap": Rule(count="PixelValues(kUnpack, {pointer}, {args})", read_count="{args}",
                     in_pixel_buffer=True),
    "ControlPoints": Rule(count="IfReadable({pointer}, MapPointsCount({args}))",
                          read_count="MapPointsCount({args})"),
    "ListNames": Rule(count="CallListsSize({args})", read_count="CallListsSize({args})"),
    "Label": Rule(memory="Annotation({pointer}, {args}, {args} < 0)"),
    "Marker": Rule(memory="Annotation({pointer}, {args}, {args} == 0)"),
    "StateAnswer": Rule(count="StateCount({args})"),
    "MapAnswer": Rule(count="MapAnswerCount({args})"),
    "PixelMapAnswer": Rule(count="PixelMapCount({args}, {pointer})", in_pixel_buffer=True),
    "TextureAnswer": Rule(memory="TexImageAnswer({args}, {pointer})", in_pixel_buffer=True),
    "BlocksAnswer": Rule(count="CompressedTexImageSize({args}, {pointer})", in_pixel_buffer=True)}


@dataclass(frozen=True)
class Regions:
    """How the recorder finds them: a statement before the driver runs, and an expression after."""
    found: str
    prepared: str = ""


_REGIONS = {
    "Element": Regions("ElementRegions({args})"),
    "Range": Regions("RangeRegions(&{0}, &{1}, 1)"),
    "Ranges": Regions("RangeRegions({args})"),
    "Indices": Regions("IndexedRegions(&{0}, {1}, &{2}, 1)"),
    "IndexLists": Regions("IndexedRegions({args})"),
    "Mapping": Regions("written", "const wire::Regions written = MappedBuffer({args});"),
    "Records": Regions("records.Written(result)", "RenderModeRecords records;")}


def _split(text: str) -> tuple[str, str]:
    match = re.fullmatch(r"(\w+)\((.*)\)", text)
    return (match[1], match[2]) if match else ("", "")


def find_rule(text: str, pointer: str, is_output: bool, has_target: bool) -> Rule | None:
    """With the blanks filled in. None if the text names no rule."""
    name, args = _split(text)
    if name not in _RULES:
        return None
    found = _RULES[name]
    blanks = {"args": args, "pointer": pointer, "transfer": "kPack" if is_output else "kUnpack",
              "target": "target" if has_target else "0"}
    return replace(found, count=found.count.format(**blanks), memory=found.memory.format(**blanks),
                   read_count=found.read_count.format(**blanks), image=found.image.format(**blanks))


def find_regions(text: str) -> Regions | None:
    name, args = _split(text)
    if name not in _REGIONS:
        return None
    found = _REGIONS[name]
    return Regions(found.found.format(*args.split(", "), args=args), found.prepared.format(args=args))
