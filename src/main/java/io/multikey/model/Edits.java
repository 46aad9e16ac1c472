package io.multikey.model;

/** How far apart two spellings are. */
public final class Edits {
  private Edits() {}

  /** Insertions, deletions, changes and swaps of neighbours; any number above the limit if more. */
  public static int between(String a, String b, int limit) {
    int same = 0;
    while (same < a.length() && same < b.length() && a.charAt(same) == b.charAt(same)) {
      same++;
    }
    if (same == a.length() || same == b.length()) {
      return Math.abs(a.length() - b.length());
    }
    if (limit == 0) {
      return 1;
    }
    String restA = a.substring(same + 1);
    String restB = b.substring(same + 1);
    int best =
        Math.min(
            between(restA, restB, limit - 1),
            Math.min(
                between(restA, b.substring(same), limit - 1),
                between(a.substring(same), restB, limit - 1)));
    if (restA.startsWith(b.substring(same, same + 1))
        && restB.startsWith(a.substring(same, same + 1))) {
      best = Math.min(best, between(restA.substring(1), restB.substring(1), limit - 1));
    }
    return 1 + best;
  }
}
