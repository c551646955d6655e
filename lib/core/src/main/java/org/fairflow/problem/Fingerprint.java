package org.fairflow.problem;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Optional;

/** A SHA-256 digest of everything in a problem. */
final class Fingerprint {
  private final ByteBuffer buffer = ByteBuffer.allocate(1 << 16);
  private final MessageDigest digest;

  private Fingerprint() {
    try {
      digest = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java platform has SHA-256", e);
    }
  }

  static Optional<String> of(Problem problem) {
    var print = new Fingerprint();
    Routes routes = problem.routes();
    print.add(problem.links());
    for (int i = 0; i < problem.links(); i++) {
      print.add(problem.linkName(i)).add(problem.capacity(i));
    }
    for (int j = 0; j < problem.flows(); j++) {
      if (problem.utility(j) instanceof Utility.AlphaFair fair) {
        print.add(fair.alpha());
      } else if (problem.utility(j) instanceof Utility.LogOnePlus log) {
        print.add(-log.knee());
      } else {
        return Optional.empty();
      }
      print.add(problem.flowName(j)).add(problem.weight(j));
      print.add(problem.minRate(j)).add(problem.maxRate(j)).add(routes.length(j));
      for (int k = routes.start(j); k < routes.end(j); k++) {
        print.add(routes.link(k));
      }
    }
    print.flush();
    return Optional.of(HexFormat.of().formatHex(print.digest.digest()));
  }

  private Fingerprint add(double number) {
    if (buffer.remaining() < Double.BYTES) {
      flush();
    }
    buffer.putDouble(number);
    return this;
  }

  private Fingerprint add(String text) {
    add(text.length()).flush();
    digest.update(text.getBytes(StandardCharsets.UTF_8));
    return this;
  }

  private void flush() {
    digest.update(buffer.flip());
    buffer.clear();
  }
}
