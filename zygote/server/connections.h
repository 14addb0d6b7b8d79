// The connections that the zygote serves itself. It never waits for any of them.
#pragma once

#include <poll.h>

#include <functional>
#include <list>

#include "zygote/server/children.h"
#include "zygote/wire/android_request.h"
#include "zygote/wire/status.h"

namespace morula {

class Connections {
 public:
  struct Events {
    std::function<ZygoteStatus()> on_status;
    // The client takes the end of the connection for the end of the zygote.
    std::function<void(UniqueFd connection)> on_stop;
  };

  // Beyond `most` connections, a new one ends the one that is nearest to stalling.
  Connections(const Heritage& heritage, Children& children, size_t most, Events events)
      : heritage_(heritage), children_(children), most_(most), events_(std::move(events)) {}

  void Add(UniqueFd socket);
  // Appends what to wait for, and gives the time when the first of them will have stalled.
  Clock::time_point AddWaits(std::vector<pollfd>& waits) const;
  // Serves those of `waits` that are ready, and ends those that have stalled.
  void Serve(std::span<const pollfd> waits);
  // False while a client is waiting for an answer.
  bool IsQuiet() const;

 private:
  struct Connection {
    UniqueFd socket;
    Peer peer;
    Clock::time_point deadline;
    bool speaks_android = false;
    std::string input;
  };

  // Each gives false once the zygote is done with the connection.
  bool ServeOpening(Connection& connection);
  bool ServeAndroid(Connection& connection);
  Result<std::string> Answer(AndroidRequest request, const Peer& peer);

  const Heritage& heritage_;
  Children& children_;
  const size_t most_;
  const Events events_;
  std::list<Connection> connections_;
};

}  // namespace morula
