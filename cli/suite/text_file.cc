#include "cli/suite/text_file.h"

#include <iconv.h>

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "common/base/files.h"

namespace gltape::cli {
namespace {

using std::string_view_literals::operator""sv;

constexpr std::string_view kByteOrderMark = "\xef\xbb\xbf";

// Without a mark, the zeros tell, since our files start with an ASCII character.
const char* EncodingOf(std::string_view bytes) {
  if (bytes.size() < 4) return bytes.starts_with("\xff\xfe") ? "UTF-16LE" : "UTF-8";
  if (bytes.starts_with("\0\0"sv)) return "UTF-32BE";
  if (bytes.substr(2, 2) == "\0\0"sv) return "UTF-32LE";
  if (bytes.starts_with("\xff\xfe") || bytes[1] == '\0') return "UTF-16LE";
  if (bytes.starts_with("\xfe\xff") || bytes[0] == '\0') return "UTF-16BE";
  return "UTF-8";
}

// On failure, `text` has what came before the fault.
bool ConvertToUtf8(std::string bytes, const char* encoding, std::string& text) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (converter == reinterpret_cast<iconv_t>(-1)) return false;
  text.resize(bytes.size() / 2 * 3 + 1);
  char *in = bytes.data(), *out = text.data();
  size_t in_left = bytes.size(), out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  text.resize(text.size() - out_left);
  return in_left == 0;
}

}  // namespace

absl::StatusOr<std::string> ReadTextFile(const std::string& path, uint64_t max_megabytes) {
  const absl::StatusOr<InputFile> file = InputFile::Open(path);
  if (!file.ok()) return file.status();
  if (const uint64_t limit = max_megabytes << 20; file->SizeUpTo(limit + 1) > limit) {
    return absl::InvalidArgumentError(
        absl::StrCat(path, " is larger than the limit of ", max_megabytes, " MB"));
  }
  if (!file->status().ok()) return file->status();
  std::string bytes = file->Read(0, file->size()), text;
  const char* const encoding = EncodingOf(bytes);
  const bool converted = ConvertToUtf8(std::move(bytes), encoding, text);
  absl::StrReplaceAll({{"\r\n", "\n"}, {"\r", "\n"}}, &text);
  if (!converted) {
    return absl::InvalidArgumentError(absl::StrCat(path, ":", std::ranges::count(text, '\n') + 1,
                                                   ": this is not ", encoding,
                                                   " text; the file must be saved as UTF-8"));
  }
  while (text.starts_with(kByteOrderMark)) text.erase(0, kByteOrderMark.size());
  return text;
}

}  // namespace gltape::cli
