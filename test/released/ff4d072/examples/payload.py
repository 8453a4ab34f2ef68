"""A Loopkeeper payload adapter. Put your hardware into set_output and read_output.

    python3 payload.py http://127.0.0.1:8080 S3
"""
import asyncio, collections, contextlib, json, math, os, signal, sys, time, uuid
import websockets

output = False

def set_output(on):
    global output
    output = on
    print("on" if on else "off", flush=True)

def read_output():
    return output  # Ask the device here, and give None if it cannot be read.

def monotonic_ms():
    return time.monotonic() * 1000  # Never the time of day, which can be wrong and can be set.

class Payload:
    def __init__(self):
        self.anchor = {"id": 0, "era": None, "timeMs": 0, "serverMs": 0, "rate": 0}
        self.exchanges = collections.deque([(0, 0)], maxlen=32)  # (round trip, offset)
        self.windows, self.questions, self.generation, self.stepped = [], [], -1, False
        self.window, self.since_ms, self.outbox, self.timer = None, 0, None, None

    def now(self):
        server_ms = monotonic_ms() + min(self.exchanges)[1]  # The quickest exchange is the truest.
        return self.anchor["timeMs"] + self.anchor["rate"] * (server_ms - self.anchor["serverMs"])

    def send(self, type, **fields):
        if self.outbox: self.outbox.put_nowait(json.dumps({"type": type, **fields}))

    def update(self):
        """Decides from the time and the windows alone, so no lost or repeated message can leave it on."""
        now, rate = self.now(), self.anchor["rate"]
        self.windows = [w for w in self.windows if now < w["endMs"]]
        window = next((w["id"] for w in self.windows if w["startMs"] <= now), None)
        if (window is None) != (self.window is None):
            set_output(window is not None)
            self.since_ms = now
        self.window = window
        self.send("telemetry", anchor=self.anchor["id"], timeMs=now, window=window,
                  transmitting=read_output(), sinceMs=self.since_ms)
        edges = [w[edge] for w in self.windows for edge in ("startMs", "endMs")]
        next_ms = min((ms for ms in edges + [q["timeMs"] for q in self.questions] if ms > now), default=math.inf)
        for question in [q for q in self.questions if q["timeMs"] <= now]:
            self.questions.remove(question)
            self.send("reached", id=question["id"], **({"nextMs": next_ms} if next_ms < math.inf else {}))
        if self.timer: self.timer.cancel()
        if rate: self.timer = asyncio.get_running_loop().call_later(min((next_ms - now) / rate / 1000, 1), self.update)

    def receive(self, message):
        type = message["type"]
        if type == "welcome":
            self.generation, self.stepped, self.questions = -1, message["stepped"], []
            self.exchanges.clear()
        if type in ("welcome", "pong"):
            sent, received = message["sentMs"], monotonic_ms()
            self.exchanges.append((received - sent, message["serverMs"] - (sent + received) / 2))
        if type in ("welcome", "clock"):
            if message["anchor"]["era"] != self.anchor["era"]: self.windows, self.questions = [], []
            self.anchor = message["anchor"]
        elif type == "schedule" and message["generation"] > self.generation:
            self.generation, self.windows = message["generation"], message["windows"]
            self.send("accepted", generation=self.generation)
        elif type == "advance":
            if self.stepped: self.anchor["timeMs"] = message["timeMs"]
            self.questions.append(message)
        elif type == "bye":
            self.windows = []
            print("The server says:", message["reason"], flush=True)
            if not message["retry"]: sys.exit(2)
        self.update()

    async def talk(self, socket):
        async def ping():  # Each pong also brings a report, through receive().
            while True:
                await asyncio.sleep(0.5)
                self.send("ping", sentMs=monotonic_ms(), uncertaintyMs=min(self.exchanges)[0] / 2)
        async def write():
            with contextlib.suppress(websockets.ConnectionClosed):
                while True: await socket.send(await self.outbox.get())
        self.outbox = asyncio.Queue()
        self.send("hello", protocol=1, kind="payload", id=sys.argv[2], instance=INSTANCE,
                  sentMs=monotonic_ms(), driver="payload.py", maxRate=100)
        tasks = [asyncio.create_task(ping()), asyncio.create_task(write())]
        try:
            while True: self.receive(json.loads(await asyncio.wait_for(socket.recv(), 3)))
        finally:
            for task in tasks: task.cancel()
            self.outbox = None
            if self.anchor["rate"] == 0: self.windows = []  # A clock that stands still ends no window.
            self.update()

async def main():
    payload, url = Payload(), sys.argv[1].replace("http", "ws", 1).rstrip("/") + "/v1/adapter"
    token = os.environ.get("LOOPKEEPER_TOKEN")
    option = "extra_headers" if int(websockets.__version__.split(".")[0]) < 14 else "additional_headers"
    headers = {option: {"Authorization": f"Bearer {token}"} if token else {}}
    while True:
        try:
            async with websockets.connect(url, close_timeout=0.1, **headers) as socket:
                await payload.talk(socket)
        except (OSError, EOFError, asyncio.TimeoutError, websockets.WebSocketException) as error:
            print("No connection:", repr(error), flush=True)
        await asyncio.sleep(0.5)

if len(sys.argv) != 3: sys.exit(__doc__)
INSTANCE = str(uuid.uuid4())
for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"):  # SIGHUP is a closed terminal.
    if hasattr(signal, name): signal.signal(getattr(signal, name), lambda *_: sys.exit(0))
try:
    set_output(False)
    asyncio.run(main())
finally:
    set_output(False)
