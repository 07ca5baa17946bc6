package org.lowmode.table;

import java.io.Closeable;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.lowmode.base.BadInputException;

/**
 * One run's right to write to an output folder.
 *
 * <p>A run holds it while its own folder under {@code runs} has an {@code owner} file. A newcomer
 * first writes its own owner file and then removes every other run's folder, before it reads any
 * table. Since every commit renames a file out of the committing run's folder, a run that has lost
 * its folder can commit nothing. Safety rests on that alone. The heartbeat only decides whether a
 * newcomer steps back or takes over, so no clock has to be right.
 */
final class Lease implements Closeable {
  private static final String OWNER = "owner";
  private static final String HEARTBEAT = "heartbeat";
  private static final Duration BEAT = Duration.ofSeconds(1);
  private static final Duration PATIENCE = Duration.ofSeconds(6);
  private static final Duration POLL = Duration.ofMillis(100);

  /** A heartbeat this old is not worth watching, whatever the skew between clocks. */
  private static final Duration LONG_AGO = Duration.ofMinutes(10);

  private final Store store;
  private final Location folder;
  private final CountDownLatch closed = new CountDownLatch(1);

  private Lease(Store store) {
    this.store = store;
    this.folder = store.runs().child(UUID.randomUUID().toString());
  }

  /**
   * Takes the lease, and mends what a crashed run left.
   *
   * @throws BadInputException if another run is going
   */
  static Lease acquire(Store store) throws IOException {
    List<Location> earlier = store.runs().children();
    for (Location run : earlier) {
      Optional<Owner> owner = owner(run);
      if (owner.isPresent() && isAlive(run, owner.get())) {
        throw busy(store, owner.get().toString());
      }
    }
    Lease lease = new Lease(store);
    try {
      write(lease.folder.child(OWNER), Owner.current().text());
    } catch (IOException e) {
      throw store.root().cannotWrite(e);
    }
    List<Location> others = new ArrayList<>(store.runs().children());
    others.removeIf(run -> run.name().equals(lease.folder.name()));
    // Of runs that start together the first by name goes on, or they could all evict each other.
    for (Location run : others) {
      if (!earlier.contains(run) && run.name().compareTo(lease.folder.name()) < 0) {
        lease.close();
        throw busy(store, "one that has just started");
      }
    }
    for (Location run : others) {
      lease.evict(run);
    }
    Thread heart = new Thread(lease::keepBeating, "lowmode-heartbeat");
    heart.setDaemon(true);
    heart.start();
    return lease;
  }

  /** The run that seems to be going, judged at a glance. */
  static Optional<Owner> holder(Store store) throws IOException {
    for (Location run : store.runs().children()) {
      Optional<Owner> owner = owner(run);
      if (owner.isPresent() && !owner.get().hasEnded()) {
        long silence = System.currentTimeMillis() - lastBeat(run);
        if (owner.get().isRunningHere() || silence < 5 * PATIENCE.toMillis()) {
          return owner;
        }
      }
    }
    return Optional.empty();
  }

  /** Whether the run that has this folder still holds the lease. */
  static boolean isHeld(Location run) throws IOException {
    return run.child(OWNER).exists();
  }

  /** The run's own folder, in which files are written before they are committed. */
  Location folder() {
    return folder;
  }

  @Override
  public synchronized void close() throws IOException {
    closed.countDown();
    evict(folder);
  }

  private void evict(Location run) throws IOException {
    run.child(OWNER).delete();
    Publisher.restore(run, store.root());
    run.delete();
  }

  private static BadInputException busy(Store store, String who) {
    return new BadInputException(
        store + " is in use by another run (" + who + "); wait for it or stop it");
  }

  private static boolean isAlive(Location run, Owner owner) throws IOException {
    long seen = lastBeat(run);
    if (System.currentTimeMillis() - seen < LONG_AGO.toMillis()) {
      long deadline = System.nanoTime() + PATIENCE.toNanos();
      while (!owner.hasEnded() && System.nanoTime() < deadline) {
        pause();
        long beat = lastBeat(run);
        if (beat != seen) {
          return isHeld(run);
        }
      }
    }
    return owner.isRunningHere();
  }

  private static Optional<Owner> owner(Location run) throws IOException {
    try {
      return Owner.parse(run.child(OWNER).text());
    } catch (FileNotFoundException e) {
      return Optional.empty();
    }
  }

  /** When the run last showed life, in milliseconds by the file system's clock; 0 if it is gone. */
  private static long lastBeat(Location run) throws IOException {
    try {
      Location heartbeat = run.child(HEARTBEAT);
      return (heartbeat.exists() ? heartbeat : run.child(OWNER)).status().getModificationTime();
    } catch (FileNotFoundException e) {
      return 0;
    }
  }

  private void keepBeating() {
    try {
      while (!closed.await(BEAT.toMillis(), TimeUnit.MILLISECONDS)) {
        beat();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private synchronized void beat() {
    try {
      if (isHeld(folder)) {
        write(folder.child(HEARTBEAT), "\n");
      }
    } catch (IOException e) {
      // A fault that lasts stops the next commit, which reports it.
    }
  }

  private static void write(Location file, String text) throws IOException {
    try (OutputStream out = file.fs().create(file.path(), true)) {
      out.write(text.getBytes(StandardCharsets.UTF_8));
    }
  }

  private static void pause() throws InterruptedIOException {
    try {
      Thread.sleep(POLL.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while watching another run");
    }
  }
}
