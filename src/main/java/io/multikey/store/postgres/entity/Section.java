package io.multikey.store.postgres.entity;

import io.multikey.model.Head;
import io.multikey.model.SectionName;
import io.multikey.model.Version;
import io.multikey.store.JournalRecords;
import io.multikey.store.sql.SectionRows;
import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.LockModeType;
import jakarta.persistence.Table;
import org.jspecify.annotations.Nullable;

/** A section's row. Whoever holds its lock is the section's only writer. */
@Entity
@Table(name = "section_head")
public class Section extends PanacheEntityBase {
  @Id public long id;

  @Column(updatable = false)
  public String name;

  public long revision;
  public long stamp;
  public boolean present;

  @Column(name = "declarations_stamp")
  public long declarationsStamp;

  @Column(name = "last_id")
  public long lastId;

  public long items;
  public long bytes;
  public long tags;

  @Column(name = "changed_at")
  public long changedAt;

  @Column(name = "hashed_through")
  public long hashedThrough;

  @Column(name = "journal_state")
  public byte @Nullable [] journalState;

  @Column(name = "due_at")
  public long dueAt;

  /**
   * From this id on, a block of {@link ItemTag} has its full span. Each item of the first format is
   * a block of its own.
   */
  @Column(name = "packed_from", updatable = false)
  public long packedFrom;

  /** Locks the row, and first creates it if need be. */
  public static Section lock(long id, SectionName name) {
    Section section = findById(id, LockModeType.PESSIMISTIC_WRITE);
    if (section != null) {
      return section;
    }
    getSession()
        .createNativeMutationQuery(
            "INSERT INTO section_head (id, name) VALUES (?1, ?2) ON CONFLICT DO NOTHING")
        .setParameter(1, id)
        .setParameter(2, name.text())
        .executeUpdate();
    return findById(id, LockModeType.PESSIMISTIC_WRITE);
  }

  /** The head, unless the row belongs to another name with the same id. */
  public Head headOf(SectionName section) {
    SectionRows.checkOwner(section, name);
    return head();
  }

  public Head head() {
    return new Head(
        new Version(revision, stamp),
        present,
        declarationsStamp,
        lastId,
        items,
        bytes,
        tags,
        changedAt,
        hashedThrough,
        JournalRecords.decodeState(journalState, revision));
  }

  public void advance(Head head) {
    revision = head.revision();
    stamp = head.version().stamp();
    present = head.present();
    declarationsStamp = head.declarationsStamp();
    lastId = head.lastId();
    items = head.items();
    bytes = head.bytes();
    tags = head.tags();
    changedAt = head.changedAt();
    hashedThrough = head.hashedThrough();
    journalState = JournalRecords.encode(head.journal());
    dueAt = head.journal().dueAt();
    flush();
  }
}
