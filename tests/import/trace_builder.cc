#include "tests/import/trace_builder.h"

#define ZLIB_CONST
#include <brotli/encode.h>
#include <snappy.h>
#include <zlib.h>
#include <zstd.h>

#include <cstdlib>

namespace gltape::testing {
namespace {

template <typename T>
std::string BytesOf(T value) {
  return {reinterpret_cast<const char*>(&value), sizeof value};
}

}  // namespace

Traced::Traced(int number)
    : write([number](TraceBuilder& trace) {
        trace.bytes += number < 0 ? '\3' : '\4';
        trace.Uint(std::abs(int64_t{number}));
      }) {}
Traced::Traced(float number) : Traced(Raw('\5' + BytesOf(number))) {}
Traced::Traced(double number) : Traced(Raw('\6' + BytesOf(number))) {}
Traced::Traced(std::nullptr_t) : Traced(Raw({'\0'})) {}

Traced Raw(const std::string& bytes) {
  return Traced([bytes](TraceBuilder& trace) { trace.bytes += bytes; });
}

Traced Enum(int value) {
  return Traced([value](TraceBuilder& trace) {
    trace.bytes += '\x09';
    const bool is_old = trace.version < 3;
    if (trace.Id("enum", is_old ? std::to_string(value) : "")) {
      if (!is_old) trace.Uint(1);
      trace.String("GL_SOMETHING");
      Traced(is_old ? value : -7).write(trace);
    }
    if (!is_old) Traced(value).write(trace);
  });
}

Traced Bitmask(int value) {
  return Traced([value](TraceBuilder& trace) {
    trace.bytes += '\x0a';
    if (trace.Id("bitmask", "")) {
      trace.Uint(1);
      trace.String("GL_SOME_BIT");
      trace.Uint(0x4000);
    }
    trace.Uint(value);
  });
}

Traced Pointer(uint64_t address) {
  return Traced([address](TraceBuilder& trace) {
    trace.bytes += '\x0d';
    trace.Uint(address);
  });
}

Traced Blob(const std::string& bytes) {
  return Traced([bytes](TraceBuilder& trace) {
    trace.bytes += '\x08';
    trace.String(bytes);
  });
}

Traced Array(const Traceds& elements) {
  return Traced([elements](TraceBuilder& trace) {
    trace.bytes += '\x0b';
    trace.Uint(elements.size());
    for (const Traced& element : elements) element.write(trace);
  });
}

Traced Struct(const std::vector<std::pair<std::string, Traced>>& fields) {
  return Traced([fields](TraceBuilder& trace) {
    std::string name;
    for (const auto& field : fields) name += field.first;
    trace.bytes += '\x0c';
    if (trace.Id("struct", name)) {
      trace.String(name);
      trace.Uint(fields.size());
      for (const auto& field : fields) trace.String(field.first);
    }
    for (const auto& field : fields) field.second.write(trace);
  });
}

TraceBuilder::TraceBuilder(int format_version) : version(format_version) {
  Uint(version);
  if (version < 6) return;
  Uint(version);
  for (const char* text : {"os", "any", "process.name", "/bin/demo", ""}) String(text);
}

int TraceBuilder::Enter(const std::string& name, const Traceds& arguments,
                        const std::string& details) {
  bytes += '\0';
  if (version >= 4) Uint(thread);
  if (Id("call", name)) {
    String(name);
    Uint(arguments.size());
    for (size_t i = 0; i < arguments.size(); ++i) String("a" + std::to_string(i));
  }
  for (size_t i = 0; i < arguments.size(); ++i) {
    if (!arguments[i].write) continue;
    bytes += '\1';
    Uint(i);
    arguments[i].write(*this);
  }
  if (version < 4 && thread != 0) {
    bytes += '\3';
    Uint(thread);
  }
  bytes += details + '\0';
  return calls_++;
}

void TraceBuilder::Leave(int call, const Traced& result, const std::map<int, Traced>& outputs) {
  bytes += '\1';
  Uint(call);
  for (const auto& [index, output] : outputs) {
    bytes += '\1';
    Uint(index);
    output.write(*this);
  }
  if (result.write) {
    bytes += '\2';
    result.write(*this);
  }
  bytes += '\0';
}

void TraceBuilder::Fake(const std::string& name, const Traceds& arguments) {
  Leave(Enter(name, arguments, version >= 6 ? "\5\1" : ""));
}

void TraceBuilder::Uint(uint64_t value) {
  for (; value >= 0x80; value >>= 7) bytes += static_cast<char>(value | 0x80);
  bytes += static_cast<char>(value);
}

void TraceBuilder::String(const std::string& text) {
  Uint(text.size());
  bytes += text;
}

bool TraceBuilder::Id(const std::string& kind, const std::string& name) {
  auto& ids = ids_[kind];
  const auto [entry, is_new] = ids.try_emplace(name, 3 * ids.size() + 1);  // They may have gaps.
  Uint(entry->second);
  return is_new;
}

std::string AsSnappy(const std::string& bytes, size_t chunk_size) {
  std::string file = "at", chunk;
  for (size_t start = 0; start < bytes.size(); start += chunk_size) {
    snappy::Compress(&bytes[start], std::min(chunk_size, bytes.size() - start), &chunk);
    file += BytesOf<uint32_t>(chunk.size()) + chunk;
  }
  return file;
}

std::string AsGzip(const std::string& bytes) {
  z_stream zlib{};
  deflateInit2(&zlib, Z_BEST_SPEED, Z_DEFLATED, MAX_WBITS + 16, 8, Z_DEFAULT_STRATEGY);
  std::string file(deflateBound(&zlib, bytes.size()), '\0');
  zlib.next_in = reinterpret_cast<const Bytef*>(bytes.data());
  zlib.avail_in = bytes.size();
  zlib.next_out = reinterpret_cast<Bytef*>(file.data());
  zlib.avail_out = file.size();
  deflate(&zlib, Z_FINISH);
  deflateEnd(&zlib);
  return file.substr(0, zlib.total_out);
}

std::string AsBrotli(const std::string& bytes) {
  size_t size = BrotliEncoderMaxCompressedSize(bytes.size());
  std::string file(size, '\0');
  BrotliEncoderCompress(4, BROTLI_DEFAULT_WINDOW, BROTLI_MODE_GENERIC, bytes.size(),
                        reinterpret_cast<const uint8_t*>(bytes.data()), &size,
                        reinterpret_cast<uint8_t*>(file.data()));
  return file.substr(0, size);
}

std::string AsZstd(const std::string& bytes) {
  std::string file(ZSTD_compressBound(bytes.size()), '\0');
  file.resize(ZSTD_compress(file.data(), file.size(), bytes.data(), bytes.size(), 1));
  return file;
}

}  // namespace gltape::testing
