package io.multikey.store.postgres.entity;

import io.multikey.model.Order;
import io.multikey.store.sql.Sql;
import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.IdClass;
import jakarta.persistence.Table;
import java.util.List;

/**
 * One tag on some items of a block, which is up to {@link #SPAN} ids in a row. Within a section,
 * all tags have the same blocks, so a query joins whole blocks, and spells out the ids at its end.
 */
@Entity
@Table(name = "item_tag")
@IdClass(ItemTag.PrimaryKey.class)
public class ItemTag extends PanacheEntityBase {
  public static final int SPAN = Long.SIZE;

  /** In this order, the carriers of a tag lie together, oldest first. */
  public record PrimaryKey(long sectionId, String tag, long firstId) {}

  @Id
  @Column(name = "section_id")
  public long sectionId;

  @Id public String tag;

  @Id
  @Column(name = "first_id")
  public long firstId;

  /** Bit {@code n} stands for the item {@code firstId + n}. Never 0. */
  public long bits;

  /** For Hibernate. */
  public ItemTag() {}

  public ItemTag(long sectionId, String tag, long firstId, long bits) {
    this.sectionId = sectionId;
    this.tag = tag;
    this.firstId = firstId;
    this.bits = bits;
  }

  /**
   * The lookup: selects {@code first_id} and {@code bits} of the items that carry all the tags.
   *
   * <p>The textbook GROUP BY reads every row of every tag. This one reads the rarest side by side,
   * or walks the rarest and drops what lacks the second rarest. Then it probes the rest by key.
   * LATERAL with OFFSET 0 fixes that order of joins, whatever the statistics say.
   *
   * @param alike how many of the tags are about as common as the rarest, itself included
   * @param range further conditions on {@code d.first_id}
   */
  public static Sql carryingAll(
      long sectionId, List<String> rarestFirst, int alike, Order order, Sql range) {
    String probe =
        "(SELECT bits FROM item_tag WHERE section_id = ? AND first_id = d.first_id AND tag = ";
    String inOrder = " ORDER BY first_id" + direction(order);
    Sql rarest = carriers(sectionId, rarestFirst.get(0), range).add(inOrder);
    if (rarestFirst.size() == 1) {
      return rarest;
    }
    Sql leading = Sql.of("SELECT * FROM (SELECT first_id, ");
    if (alike > 1) {
      leading.add("bit_and(bits) bits FROM ((").add(rarest);
      rarestFirst
          .subList(1, alike)
          .forEach(
              tag ->
                  leading.add(") UNION ALL (").add(carriers(sectionId, tag, range)).add(inOrder));
      leading.add(")) d GROUP BY first_id HAVING COUNT(*) = ?", alike);
    } else {
      leading
          .add("bits & " + probe + "?) bits FROM (", sectionId, rarestFirst.get(1))
          .add(rarest)
          .add(") d");
    }
    leading.add(inOrder + " OFFSET 0) common WHERE bits <> 0");
    List<String> rest = rarestFirst.subList(Math.max(2, alike), rarestFirst.size());
    if (rest.isEmpty()) {
      return leading;
    }
    return Sql.of("SELECT d.first_id, bit_and(d.bits & other.bits) bits FROM (")
        .add(leading)
        .add(
            ") d CROSS JOIN LATERAL (SELECT "
                + probe
                + "wanted) bits FROM unnest(?) wanted OFFSET 0) other GROUP BY d.first_id HAVING"
                + " COUNT(other.bits) = ? AND bit_and(d.bits & other.bits) <> 0",
            sectionId,
            rest.toArray(new String[0]),
            rest.size());
  }

  /**
   * Selects the rows of a query for blocks once for each of their items, with its {@code item_id}.
   * They come in this order, and stay in it under a further ORDER BY of {@code first_id}. One of
   * {@code item_id} would read them all first.
   */
  public static Sql spread(Sql blocks, Order order) {
    String lowest = SPAN + " - length(rtrim(bits::bit(64)::text, '0'))";
    String highest = SPAN + " - strpos(bits::bit(64)::text, '1')";
    String steps =
        order == Order.OLDEST ? lowest + ", " + highest : highest + ", " + lowest + ", -1";
    String inOrder = " ORDER BY first_id" + direction(order);
    return Sql.of(
            "SELECT *, first_id + n item_id FROM (SELECT *, generate_series("
                + steps
                + ") n FROM (")
        .add(blocks)
        .add(") blocks" + inOrder + ") offsets WHERE (bits >> n) & 1 = 1");
  }

  public static String direction(Order order) {
    return order == Order.OLDEST ? "" : " DESC";
  }

  private static Sql carriers(long sectionId, String tag, Sql range) {
    return Sql.of(
            "SELECT first_id, bits FROM item_tag d WHERE section_id = ? AND tag = ?",
            sectionId,
            tag)
        .add(range);
  }
}
