#include "ccs/source/compression.hpp"

#define ZLIB_CONST
#include <fmt/format.h>
#include <zlib.h>
#include <zstd.h>

#include <algorithm>
#include <boost/algorithm/string/predicate.hpp>
#include <ostream>
#include <span>

namespace ccs {

class Codec {
 public:
  struct Progress {
    bool ends_frame = false;
    const char* problem = nullptr;
  };

  Codec() = default;
  Codec(const Codec&) = delete;
  Codec& operator=(const Codec&) = delete;
  virtual ~Codec() = default;

  /// Takes what it uses off the front of both. With `is_last`, a compressor is to end its frame.
  virtual Progress convert(std::string_view& in, std::span<char>& out, bool is_last) = 0;
};

namespace {

enum class Way : std::uint8_t { compress, decompress };

class GzipCodec final : public Codec {
 public:
  explicit GzipCodec(Way way) : way_(way) {
    constexpr int with_gzip_header = MAX_WBITS + 16;
    // The usual level 6 is several times slower, and would be most of the time that a large export takes.
    constexpr int level = 3;
    constexpr int memory_level = 8;
    const int status = way == Way::compress ? deflateInit2(&stream_, level, Z_DEFLATED, with_gzip_header,
                                                           memory_level, Z_DEFAULT_STRATEGY)
                                            : inflateInit2(&stream_, with_gzip_header);
    if (status != Z_OK) throw std::bad_alloc();
  }
  ~GzipCodec() override { way_ == Way::compress ? deflateEnd(&stream_) : inflateEnd(&stream_); }

  Progress convert(std::string_view& in, std::span<char>& out, bool is_last) override {
    const auto offered = static_cast<uInt>(std::min<std::size_t>(in.size(), UINT_MAX));
    stream_.next_in = reinterpret_cast<const Bytef*>(in.data());
    stream_.avail_in = offered;
    stream_.next_out = reinterpret_cast<Bytef*>(out.data());
    stream_.avail_out = static_cast<uInt>(out.size());
    const int status = way_ == Way::compress ? deflate(&stream_, is_last ? Z_FINISH : Z_NO_FLUSH)
                                             : inflate(&stream_, Z_NO_FLUSH);
    in.remove_prefix(offered - stream_.avail_in);
    out = out.last(stream_.avail_out);
    if (status == Z_MEM_ERROR) throw std::bad_alloc();
    // Files that are joined with `cat` are one file.
    if (status == Z_STREAM_END && way_ == Way::decompress) inflateReset(&stream_);
    if (status == Z_OK || status == Z_BUF_ERROR || status == Z_STREAM_END) return {status == Z_STREAM_END};
    return {false, stream_.msg != nullptr ? stream_.msg : zError(status)};
  }

 private:
  Way way_;
  z_stream stream_{};
};

class ZstdCodec final : public Codec {
 public:
  explicit ZstdCodec(Way way)
      : compressor_(way == Way::compress ? ZSTD_createCCtx() : nullptr, ZSTD_freeCCtx),
        decompressor_(way == Way::decompress ? ZSTD_createDCtx() : nullptr, ZSTD_freeDCtx) {
    if (!compressor_ && !decompressor_) throw std::bad_alloc();
    if (compressor_) ZSTD_CCtx_setParameter(compressor_.get(), ZSTD_c_checksumFlag, 1);
    // For the files of `zstd --long`. Only the part of a window that is used takes memory.
    if (decompressor_) {
      ZSTD_DCtx_setParameter(decompressor_.get(), ZSTD_d_windowLogMax,
                             ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound);
    }
  }

  Progress convert(std::string_view& in, std::span<char>& out, bool is_last) override {
    ZSTD_inBuffer from{in.data(), in.size(), 0};
    ZSTD_outBuffer to{out.data(), out.size(), 0};
    const std::size_t left = compressor_ ? ZSTD_compressStream2(compressor_.get(), &to, &from,
                                                                is_last ? ZSTD_e_end : ZSTD_e_continue)
                                         : ZSTD_decompressStream(decompressor_.get(), &to, &from);
    in.remove_prefix(from.pos);
    out = out.subspan(to.pos);
    return {left == 0, ZSTD_isError(left) != 0 ? ZSTD_getErrorName(left) : nullptr};
  }

 private:
  std::unique_ptr<ZSTD_CCtx, std::size_t (*)(ZSTD_CCtx*)> compressor_;
  std::unique_ptr<ZSTD_DCtx, std::size_t (*)(ZSTD_DCtx*)> decompressor_;
};

std::unique_ptr<Codec> make_codec(Compression compression, Way way) {
  if (compression == Compression::gzip) return std::make_unique<GzipCodec>(way);
  return std::make_unique<ZstdCodec>(way);
}

class CompressingBuffer final : public std::streambuf {
 public:
  CompressingBuffer(Compression compression, std::ostream& out)
      : codec_(make_codec(compression, Way::compress)), out_(out) {}

  void finish() {
    for (std::string_view nothing; out_ && !pass_on(nothing, true);) {
    }
  }

 private:
  std::streamsize xsputn(const char* text, std::streamsize size) override {
    for (std::string_view rest(text, static_cast<std::size_t>(size)); out_ && !rest.empty();)
      pass_on(rest, false);
    return out_ ? size : 0;
  }

  int_type overflow(int_type letter) override {
    const char text = traits_type::to_char_type(letter);
    return letter == traits_type::eof() || xsputn(&text, 1) == 1 ? traits_type::not_eof(letter)
                                                                 : traits_type::eof();
  }

  /// Returns whether the frame has ended.
  bool pass_on(std::string_view& text, bool is_last) {
    std::span<char> room(block_);
    const Codec::Progress progress = codec_->convert(text, room, is_last);
    out_.write(block_.data(), room.data() - block_.data());
    if (progress.problem != nullptr) out_.setstate(std::ios::badbit);
    return progress.ends_frame;
  }

  std::unique_ptr<Codec> codec_;
  std::ostream& out_;
  std::string block_ = std::string(std::size_t{1} << 17U, '\0');
};

}  // namespace

std::uint32_t checksum_of(std::string_view bytes) {
  return static_cast<std::uint32_t>(crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()));
}

Compression compression_of_content(std::string_view start) {
  if (start.starts_with("\x1F\x8B")) return Compression::gzip;
  // `pzstd` starts with a frame that is to be skipped.
  return start.starts_with("\x28\xB5\x2F\xFD") || start.starts_with("\x50\x2A\x4D\x18") ? Compression::zstd
                                                                                        : Compression::none;
}

Compression compression_of_name(std::string_view name) {
  if (boost::iends_with(name, ".gz")) return Compression::gzip;
  return boost::iends_with(name, ".zst") ? Compression::zstd : Compression::none;
}

std::string_view without_compression_suffix(std::string_view name) {
  return compression_of_name(name) == Compression::none ? name : name.substr(0, name.rfind('.'));
}

Decompressor::Decompressor(Compression compression, std::string file_name, std::string start, Refill refill)
    : codec_(make_codec(compression, Way::decompress)),
      compression_(compression),
      file_name_(std::move(file_name)),
      block_(std::move(start)),
      unread_(block_),
      refill_(std::move(refill)) {}

Decompressor::~Decompressor() = default;

std::size_t Decompressor::read(char* text, std::size_t size) {
  if (failure_) throw Error(*failure_);
  std::span<char> room(text, size);
  while (!room.empty()) {
    if (unread_.empty()) {
      bytes_before_block_ += block_.size();
      block_.clear();
      refill_(block_);
      unread_ = block_;
    }
    const bool is_at_end = unread_.empty();
    if (is_at_end && is_between_frames_) break;
    const std::size_t room_before = room.size();
    const Codec::Progress progress = codec_->convert(unread_, room, false);
    is_between_frames_ = progress.ends_frame;
    if (progress.problem != nullptr)
      fail(fmt::format("is damaged ({})", progress.problem), {text, room.data()});
    if (is_at_end && !progress.ends_frame && room.size() == room_before)
      fail("is cut short", {text, room.data()});
  }
  line_ += static_cast<std::size_t>(std::count(text, room.data(), '\n'));
  return size - room.size();
}

void Decompressor::fail(std::string_view problem, std::string_view last_text) {
  line_ += static_cast<std::size_t>(std::ranges::count(last_text, '\n'));
  failure_.emplace(fmt::format("this {} file {}; that showed at its byte {}",
                               compression_ == Compression::gzip ? "gzip" : "Zstandard", problem,
                               bytes_before_block_ + block_.size() - unread_.size()),
                   Location{file_name_, line_, 1});
  throw Error(*failure_);
}

void write_compressed(Compression compression, std::ostream& out,
                      const std::function<void(std::ostream&)>& write) {
  if (compression == Compression::none) {
    write(out);
    return;
  }
  CompressingBuffer buffer(compression, out);
  std::ostream plain(&buffer);
  write(plain);
  plain ? buffer.finish() : out.setstate(std::ios::badbit);
}

}  // namespace ccs
