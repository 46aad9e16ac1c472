package io.multikey.store.postgres.entity;

import io.multikey.store.sql.Sql;
import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.IdClass;
import jakarta.persistence.Table;
import java.util.List;
import org.hibernate.annotations.Immutable;

/** One tag on one item. */
@Entity
@Immutable
@Table(name = "item_tag")
@IdClass(ItemTag.PrimaryKey.class)
public class ItemTag extends PanacheEntityBase {
  /** In this order, the carriers of a tag lie together, oldest first. */
  public record PrimaryKey(long sectionId, String tag, long itemId) {}

  @Id
  @Column(name = "section_id")
  public long sectionId;

  @Id public String tag;

  @Id
  @Column(name = "item_id")
  public long itemId;

  public short position;

  /** For Hibernate. */
  public ItemTag() {}

  public ItemTag(long sectionId, String tag, long itemId, int position) {
    this.sectionId = sectionId;
    this.tag = tag;
    this.itemId = itemId;
    this.position = (short) position;
  }

  /**
   * The lookup: selects the {@code item_id} of each item that carries all the tags.
   *
   * <p>The textbook GROUP BY reads every row of every tag. This one walks the rarest tag, drops
   * what lacks the second rarest, and probes the rest by key. LATERAL with OFFSET 0 fixes that
   * order of joins, whatever the statistics say.
   *
   * @param merge whether to read the second rarest tag alongside the rarest instead, which is
   *     faster if they are about as common
   * @param range further conditions on {@code d.item_id}
   */
  public static Sql carryingAll(
      long sectionId, List<String> rarestFirst, boolean merge, Sql range) {
    String probe = " FROM item_tag p WHERE p.section_id = ? AND p.item_id = d.item_id AND p.tag = ";
    List<String> rest = rarestFirst.subList(Math.min(2, rarestFirst.size()), rarestFirst.size());
    Sql sql = Sql.of("SELECT d.item_id FROM (");
    if (merge) {
      // Unlike a grouping, a window cannot be hashed, so it stops as soon as it has enough.
      sql.add(
          "SELECT item_id FROM (SELECT item_id, lag(item_id) OVER (ORDER BY item_id) previous FROM"
              + " ((");
      sql.add(carriers(sectionId, rarestFirst.get(0), range)).add(" ORDER BY 1) UNION ALL (");
      sql.add(carriers(sectionId, rarestFirst.get(1), range))
          .add(" ORDER BY 1)) two) pairs WHERE item_id = previous");
    } else {
      sql.add(carriers(sectionId, rarestFirst.get(0), range));
      if (rarestFirst.size() > 1) {
        sql.add(" AND (SELECT true" + probe + "?)", sectionId, rarestFirst.get(1));
      }
    }
    sql.add(") d");
    if (rest.isEmpty()) {
      return sql;
    }
    return sql.add(
        " CROSS JOIN LATERAL (SELECT FROM unnest(?) wanted WHERE (SELECT true"
            + probe
            + "wanted) OFFSET 0) carried"
            + " GROUP BY d.item_id HAVING COUNT(*) = ?",
        rest.toArray(new String[0]),
        sectionId,
        rest.size());
  }

  private static Sql carriers(long sectionId, String tag, Sql range) {
    return Sql.of(
            "SELECT d.item_id FROM item_tag d WHERE d.section_id = ? AND d.tag = ?", sectionId, tag)
        .add(range);
  }
}
