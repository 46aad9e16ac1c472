package io.multikey.http;

import static java.util.Objects.requireNonNull;

import io.multikey.model.Bytes;
import io.multikey.model.Digest;
import io.multikey.model.ErrorCode;
import io.multikey.model.Refusal;
import io.multikey.model.Text;
import io.vertx.core.MultiMap;
import io.vertx.core.buffer.Buffer;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Checks a body against the digests that came with it: those of RFC 9530, and {@code Content-MD5}.
 */
final class BodyDigests {
  private static final Map<String, String> ALGORITHMS =
      Map.of("sha-256", "SHA-256", "sha-512", "SHA-512", "sha", "SHA-1", "md5", "MD5");
  private static final Pattern MEMBER =
      Pattern.compile("([A-Za-z][\\w.*-]*)=:([A-Za-z0-9+/=]*):(?:;.*)?");

  private record Claim(String header, String algorithm, Bytes hash) {}

  private final List<Claim> claims = new ArrayList<>();
  private final Map<String, MessageDigest> digests = new HashMap<>();

  /**
   * Only /v2 looks at these headers. One that cannot be checked is refused, since its sender relies
   * on it.
   */
  BodyDigests(Call call) {
    if (call.path().isV2()) {
      MultiMap headers = call.http().request().headers();
      for (String header : List.of("Content-Digest", "Repr-Digest")) {
        if (headers.contains(header)) {
          readDictionary(header, String.join(",", headers.getAll(header)));
        }
      }
      headers.getAll("Content-MD5").forEach(hash -> claim("Content-MD5", "md5", hash.strip()));
    }
  }

  void add(Buffer chunk) {
    if (!digests.isEmpty()) {
      byte[] bytes = chunk.getBytes();
      digests.values().forEach(digest -> digest.update(bytes));
    }
  }

  void check() {
    Map<String, Bytes> found = new HashMap<>();
    digests.forEach((algorithm, digest) -> found.put(algorithm, new Bytes(digest.digest())));
    for (Claim claim : claims) {
      Bytes hash = requireNonNull(found.get(claim.algorithm()));
      if (!hash.equals(claim.hash())) {
        throw new Refusal(
            ErrorCode.DIGEST_MISMATCH,
            ("The body's " + claim.algorithm() + " is " + hash.base64())
                + (", but "
                    + claim.header()
                    + " says "
                    + claim.hash().base64()
                    + ". Nothing was stored"));
      }
    }
  }

  private void readDictionary(String header, String text) {
    int before = claims.size();
    for (String member : text.split(",", -1)) {
      Matcher parts = MEMBER.matcher(member.strip());
      if (!parts.matches()) {
        throw Refusal.badRequest(
            header + " must have the form sha-256=:BASE64:, not " + Text.quote(member));
      }
      String algorithm = parts.group(1).toLowerCase(Locale.ROOT);
      if (ALGORITHMS.containsKey(algorithm)) {
        claim(header, algorithm, parts.group(2));
      }
    }
    if (claims.size() == before) {
      throw Refusal.badRequest(
          header + " names no algorithm that can be checked; use sha-256 or sha-512");
    }
  }

  private void claim(String header, String algorithm, String base64) {
    int length =
        digests
            .computeIfAbsent(algorithm, name -> Digest.named(requireNonNull(ALGORITHMS.get(name))))
            .getDigestLength();
    Bytes hash = Bytes.fromBase64(header, base64);
    if (hash.size() != length) {
      throw new Refusal(
          ErrorCode.DIGEST_MISMATCH,
          header
              + " must give the "
              + length
              + " bytes of the "
              + algorithm
              + " in Base64, not in hex; it has "
              + hash.size());
    }
    claims.add(new Claim(header, algorithm, hash));
  }
}
