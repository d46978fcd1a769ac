#include "transport/standard_error.hpp"

#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <cstdio>

namespace cosma {
namespace {

// Open MPI forwards a rank's pipe in reads of this size. If more is waiting, a read ends within a line, and another
// rank's output lands there.
constexpr int launcher_read_bytes = 4096;

// Of what this process wrote to stderr, if that is a pipe.
int unread_bytes() {
    struct stat status {};
    int unread = 0;
    const bool is_pipe = fstat(STDERR_FILENO, &status) == 0 && S_ISFIFO(status.st_mode);
    return is_pipe && ioctl(STDERR_FILENO, FIONREAD, &unread) == 0 ? unread : 0;
}

// A reader that lets a second pass, as a pager does, is not waited for again until it has caught up.
void wait_until_unread_is_at_most(int bytes) {
    constexpr int pause_microseconds = 100;
    constexpr int most_pauses = 1000000 / pause_microseconds;
    static std::atomic<bool> reader_lags{false};
    for (int pauses = 0; unread_bytes() > bytes; ++pauses) {
        if (pauses == most_pauses) reader_lags = true;
        if (reader_lags) return;
        usleep(pause_microseconds);
    }
    reader_lags = false;
}

}  // namespace

void write_line(std::string_view line) noexcept {
    std::array<char, 1024> text{};
    std::size_t length = line.copy(text.data(), text.size() - 1);
    text[length++] = '\n';

    // Not through stdio, which cuts a line where its buffer ends if the program has given stderr one.
    std::fflush(stderr);
    wait_until_unread_is_at_most(launcher_read_bytes - static_cast<int>(length));
    for (std::size_t done = 0; done < length;) {
        const ssize_t written = write(STDERR_FILENO, text.data() + done, length - done);
        if (written < 0 && errno == EINTR) continue;
        if (written <= 0) return;
        done += written;
    }
}

void wait_for_lines_to_be_read() noexcept { wait_until_unread_is_at_most(0); }

}  // namespace cosma
