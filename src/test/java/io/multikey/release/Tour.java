package io.multikey.release;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.multikey.testing.Answered;
import io.multikey.testing.Client;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Requests in a file. A line is {@code STATUS METHOD PATH}, then any {@code | Header: value}, then
 * {@code < BODY}, in which ⏎ is a line feed. {@code ~} at the start of a path is /v2/sections/.
 */
final class Tour {
  /** One line. */
  record Step(int status, String method, String path, List<String> headers, String body) {
    Answered send(Client client) {
      Client with = client;
      for (String header : headers) {
        with = with.with(header.split(": ", 2)[0], header.split(": ", 2)[1]);
      }
      return with.send(method, path, body.isEmpty() ? null : body.getBytes(UTF_8));
    }
  }

  private Tour() {}

  static List<Step> parse(List<String> lines) {
    List<Step> steps = new ArrayList<>();
    for (String line : lines) {
      if (!line.isBlank() && !line.startsWith("#")) {
        String[] sides = line.split(" < ", 2);
        String[] head = sides[0].split(" \\| ");
        String[] words = head[0].split(" ");
        steps.add(
            new Step(
                Integer.parseInt(words[0]),
                words[1],
                words[2].replaceFirst("^~", "/v2/sections/"),
                Stream.of(head).skip(1).toList(),
                sides.length == 1 ? "" : sides[1].replace('⏎', '\n')));
      }
    }
    return steps;
  }

  /** Runs the steps, and returns the shape of each reply, with the step's number and request. */
  static List<String> replies(Client client, List<Step> steps) {
    List<String> facts = new ArrayList<>();
    for (int i = 0; i < steps.size(); i++) {
      Step step = steps.get(i);
      String request = (1001 + i + " ").substring(1) + step.method() + " " + step.path() + " ";
      Answers.shape(step.send(client)).forEach(fact -> facts.add(request + fact));
    }
    return facts;
  }
}
