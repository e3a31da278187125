// DPI functions that run `msb0 cosim` as a child process, and trade lines with it. They need POSIX.
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <cstdlib>

static FILE *requests, *replies;

static void fail(const char *message) {
    fprintf(stderr, "msb0_dpi: %s\n", message);
    exit(2);
}

// The model ends when this process does, since its input is then closed.
extern "C" void msb0_start(const char *command) {
    int to_model[2], from_model[2];
    if (pipe(to_model) != 0 || pipe(from_model) != 0) fail("cannot make a pipe");
    const pid_t child = fork();
    if (child < 0) fail("cannot start the model");
    if (child == 0) {
        dup2(to_model[0], STDIN_FILENO);
        dup2(from_model[1], STDOUT_FILENO);
        close(to_model[1]);
        close(from_model[0]);
        execl("/bin/sh", "sh", "-c", command, nullptr);
        _exit(127);
    }
    close(to_model[0]);
    close(from_model[1]);
    signal(SIGPIPE, SIG_IGN);
    requests = fdopen(to_model[1], "w");
    replies = fdopen(from_model[0], "r");
}

// The reply is good until the next call.
extern "C" const char *msb0_ask(const char *request) {
    static char *line;
    static size_t room;
    fprintf(requests, "%s\n", request);
    fflush(requests);
    const ssize_t length = getline(&line, &room, replies);
    if (length <= 0) fail("the model has ended");
    line[length - 1] = '\0';
    return line;
}
