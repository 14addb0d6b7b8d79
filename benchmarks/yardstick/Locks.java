package yardstick;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/** Four threads contend for monitors, a ReentrantLock, an atomic and a concurrent map. */
final class Locks extends Program {
  static final class Account {
    private long balance;

    synchronized void add(long amount) { balance += amount; }
    synchronized long balance() { return balance; }
  }

  static final class Bank {
    final Account[] accounts = {new Account(), new Account(), new Account(), new Account()};
    final Lock journalLock = new ReentrantLock();
    final AtomicLong transfers = new AtomicLong();
    final Map<Integer, Integer> amounts = new ConcurrentHashMap<>();
    long journal;

    void transfer(int from, int to, int amount) {
      accounts[from].add(-amount);
      accounts[to].add(amount);
      journalLock.lock();
      try {
        journal += amount;
      } finally {
        journalLock.unlock();
      }
      transfers.incrementAndGet();
      amounts.merge(amount, 1, Integer::sum);
    }
  }

  Locks() {
    super(6170074321297791808L);
  }

  @Override
  long run() throws InterruptedException {
    Bank bank = new Bank();
    Thread[] tellers = new Thread[4];
    for (int t = 0; t < tellers.length; t++) {
      int teller = t;
      tellers[t] = new Thread(() -> {
        for (int i = 0; i < 20_000; i++) bank.transfer((i + teller) % 4, i / 3 % 4, i % 64);
      });
      tellers[t].start();
    }
    for (Thread teller : tellers) teller.join();
    long checksum = mix(mix(bank.journal, bank.transfers.get()), bank.amounts.hashCode());
    for (Account account : bank.accounts) checksum = mix(checksum, account.balance());
    return checksum;
  }
}
