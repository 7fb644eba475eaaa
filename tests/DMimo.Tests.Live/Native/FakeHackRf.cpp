// Runs a command with a HackRF and an Opera Cake that exist only in umockdev, below the real libusb: it answers the usbfs ioctls.
// The environment scripts it. Places count the bytes of a stream, and each fault happens once.
//   FAKE_SIGNAL  8 equally long periods of samples, one for each antenna port    FAKE_LOG     where the vendor requests are listed
//   FAKE_GAP_AT  where a shortfall loses samples                                 FAKE_HOLD_AT where a transfer stays part full until it times out
//   FAKE_UNPLUG_AT where it is gone for a moment                                 FAKE_DENIED  the device may not be opened
//   FAKE_BOARD   its board id, if not a HackRF One's
#include <linux/capability.h>
#include <linux/usbdevice_fs.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <umockdev.h>
#include <unistd.h>
#include <algorithm>
#include <cmath>
#include <cstring>
#include <deque>
#include <fstream>
#include <iterator>
#include <string>
#include <vector>

namespace {

const std::string Node = "/dev/bus/usb/001/002";
const std::string Descriptors = "1201000200000040501D89600701010204010902200001010080FA0904000002FFFFFF000705810200020007050202000200";
const std::string Serial = "0000000000000000457863c82f2d0f1f";

struct Urb { UMockdevIoctlData *data, *buffer; usbdevfs_urb *urb; };
struct Dwell { uint32_t samples; uint8_t port; };

std::deque<Urb> waiting, done;
std::vector<Dwell> dwells;
std::vector<char> antennas;
std::ofstream requests;
bool receiving, triggered, timeMode, holding, unplugged;
uint32_t rate = 1, shortfalls;
long long position, startUs, gapAt, holdAt, unplugAt;
pid_t child;

long long setting(const char *name) { return getenv(name) ? atoll(getenv(name)) : -1; }

bool reaches(long long &place) { return place >= 0 && position >= place && (place = -1); }

int portAt(long long sample) {
    long long cycle = 0;
    for (Dwell dwell : dwells) cycle += dwell.samples;
    if (!timeMode || cycle == 0) return 0;
    sample %= cycle;
    return std::find_if(dwells.begin(), dwells.end(), [&](Dwell dwell) { return (sample -= dwell.samples) < 0; })->port;
}

void finish(int status) {
    waiting.front().urb->status = status;
    done.push_back(waiting.front());
    waiting.pop_front();
}

void stream() {
    if (!receiving || holding || waiting.empty() || g_get_real_time() < startUs + (position + waiting.front().urb->buffer_length) * 500000 / rate) return;
    if (reaches(unplugAt)) {
        unplugged = true;
        while (!waiting.empty()) finish(-ENODEV);
        return;
    }

    Urb &next = waiting.front();
    size_t period = antennas.size() / 8;
    for (int &filled = next.urb->actual_length; filled < next.urb->buffer_length; filled++, position++) {
        if (reaches(gapAt)) position += 1504, shortfalls++;
        if (reaches(holdAt)) { holding = true; return; }
        next.buffer->data[filled] = period ? antennas[portAt(position / 2) * period + position % period] : 0;
    }
    finish(0);
}

std::string answerVendor(int request, int value, int index, const uint8_t *data, int length) {
    switch (request) {
    case 1:
        if ((receiving = value == 1)) {
            position = shortfalls = 0;
            startUs = triggered ? (g_get_real_time() / 1000000 + 1) * 1000000 : g_get_real_time();
        }
        return "";
    case 6: rate = *(uint32_t *)data / *(uint32_t *)(data + 4); return "";
    case 14: return std::string(1, getenv("FAKE_BOARD") ? setting("FAKE_BOARD") : 2);
    case 15: return "2022.09.1";
    case 19: case 20: return "\1";
    case 27: return std::string(1, '\0') + std::string(7, '\xff');
    case 29: triggered = value; return "";
    case 38: timeMode = value == 0 && index == 2; return "";
    case 39: return std::string(1, timeMode ? 2 : 0);
    case 40:
        dwells.clear();
        for (int at = 0; at < length; at += 5) dwells.push_back({*(uint32_t *)(data + at), data[at + 4]});
        return "";
    case 41: return std::string(16, '\0') + std::string((char *)&shortfalls, 4) + std::string(20, '\0');
    default: return std::string(length, '\0');
    }
}

void control(Urb transfer) {
    uint8_t *setup = transfer.buffer->data, *data = setup + 8;
    int value = *(uint16_t *)(setup + 2), index = *(uint16_t *)(setup + 4), length = *(uint16_t *)(setup + 6);
    bool reads = setup[0] & 0x80;
    std::string answer;
    if (setup[0] & 0x40) {
        requests << int(setup[0]) << ' ' << int(setup[1]) << ' ' << value << ' ' << index << ' ' << length;
        for (int i = 0; i < length && !reads; i++) requests << ' ' << int(data[i]);
        requests << std::endl;
        answer = answerVendor(setup[1], value, index, data, length);
    } else if (value == 0x300) {
        answer = "\4\3\x09\4";
    } else {
        answer = {char(2 + 2 * Serial.size()), 3};
        for (char letter : Serial) answer += {letter, 0};
    }

    transfer.urb->actual_length = reads ? answer.copy((char *)data, length) : length;
    transfer.urb->status = 0;
    done.push_back(transfer);
}

// Returns an errno.
int answer(unsigned long request, UMockdevIoctlData *argument) {
    if (request == USBDEVFS_GET_CAPABILITIES) {
        // Each opening asks this, so the device is back.
        if (unplugged) unplugged = receiving = false;
        g_autoptr(UMockdevIoctlData) capabilities = umockdev_ioctl_data_resolve(argument, 0, 4, nullptr);
        *(uint32_t *)capabilities->data = USBDEVFS_CAP_NO_PACKET_SIZE_LIM | USBDEVFS_CAP_BULK_CONTINUATION | USBDEVFS_CAP_BULK_SCATTER_GATHER;
    } else if (request == USBDEVFS_SUBMITURB) {
        if (unplugged) return ENODEV;
        UMockdevIoctlData *data = umockdev_ioctl_data_resolve(argument, 0, sizeof(usbdevfs_urb), nullptr);
        auto *urb = (usbdevfs_urb *)data->data;
        Urb transfer{data, umockdev_ioctl_data_resolve(data, offsetof(usbdevfs_urb, buffer), urb->buffer_length, nullptr), urb};
        urb->actual_length = 0;
        if (urb->type == USBDEVFS_URB_TYPE_CONTROL) control(transfer);
        else if (urb->endpoint == 0x81 && urb->buffer_length == 262144) waiting.push_back(transfer);
        else return EINVAL;
    } else if (request == USBDEVFS_DISCARDURB) {
        auto found = std::find_if(waiting.begin(), waiting.end(), [&](Urb urb) { return urb.data->client_addr == *(gulong *)argument->data; });
        if (found == waiting.end()) return EINVAL;
        holding &= found != waiting.begin();
        std::rotate(waiting.begin(), found, found + 1);
        finish(-ENOENT);
    } else if (request == USBDEVFS_REAPURBNDELAY) {
        if (done.empty()) stream();
        if (done.empty()) return usleep(1000), EAGAIN;
        g_autoptr(UMockdevIoctlData) pointer = umockdev_ioctl_data_resolve(argument, 0, sizeof(void *), nullptr);
        umockdev_ioctl_data_set_ptr(pointer, 0, done.front().data);
        umockdev_ioctl_data_unref(done.front().buffer);
        umockdev_ioctl_data_unref(done.front().data);
        done.pop_front();
    } else if (request == USBDEVFS_GETDRIVER || request == USBDEVFS_IOCTL) {
        return ENODATA;
    }
    return 0;
}

gboolean onIoctl(UMockdevIoctlBase *, UMockdevIoctlClient *client, void *) {
    int error = answer(umockdev_ioctl_client_get_request(client), umockdev_ioctl_client_get_arg(client));
    umockdev_ioctl_client_complete(client, error ? -1 : 0, error);
    return TRUE;
}

}

int main(int, char **arguments) {
    std::ifstream signalFile(getenv("FAKE_SIGNAL") ?: "", std::ios::binary);
    antennas.assign(std::istreambuf_iterator<char>(signalFile), {});
    requests.open(getenv("FAKE_LOG") ?: "", std::ios::app);
    gapAt = setting("FAKE_GAP_AT"), holdAt = setting("FAKE_HOLD_AT"), unplugAt = setting("FAKE_UNPLUG_AT");

    g_autoptr(UMockdevTestbed) testbed = umockdev_testbed_new();
    std::string device = "P: /devices/usb1/1-1\nN: bus/usb/001/002=" + Descriptors + "\nE: SUBSYSTEM=usb\nE: DEVTYPE=usb_device\nE: DEVNAME=" + Node
        + "\nE: BUSNUM=001\nE: DEVNUM=002\nA: busnum=1\\n\nA: devnum=2\\n\nA: speed=480\\n\nA: bConfigurationValue=1\\n\nH: descriptors=" + Descriptors + "\n";
    UMockdevIoctlBase *handler = umockdev_ioctl_base_new();
    g_signal_connect(handler, "handle-ioctl", G_CALLBACK(onIoctl), nullptr);
    GError *error = nullptr;
    if (!umockdev_testbed_add_from_string(testbed, device.c_str(), &error) || !umockdev_testbed_attach_ioctl(testbed, Node.c_str(), handler, &error)) g_error("%s", error->message);

    // The command gives up root's right to open any file, so that it meets the node's permissions as a user does.
    if (getenv("FAKE_DENIED")) {
        chmod((umockdev_testbed_get_root_dir(testbed) + Node).c_str(), 0);
        prctl(PR_CAPBSET_DROP, CAP_DAC_OVERRIDE, 0, 0, 0);
    }

    int status = 0;
    if (!g_spawn_async(nullptr, arguments + 1, nullptr, GSpawnFlags(G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD), nullptr, nullptr, &child, nullptr)) return 98;
    signal(SIGTERM, [](int) { kill(child, SIGTERM); });
    waitpid(child, &status, 0);
    return WIFEXITED(status) ? WEXITSTATUS(status) : 97;
}
