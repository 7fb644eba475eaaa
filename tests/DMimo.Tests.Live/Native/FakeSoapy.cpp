// A SoapySDR module for the tests. A sample's I is its index since the stream started, and its Q is its channel.
// Device arguments script its faults, which happen once in the life of the process:
//   gap_at, gap   samples that an overflow loses      late     samples that still come before the overflow is reported
//   stamps        true, counted, still or none        unplug_at, retune   when it fails, and how far off it then tunes
//   pps=no        the pulse never comes
// The file named by FAKE_ASKED is created when the driver "fake" is asked to search.
#include <SoapySDR/Device.hpp>
#include <SoapySDR/Registry.hpp>
#include <SoapySDR/Time.hpp>
#include <algorithm>
#include <atomic>
#include <chrono>
#include <cmath>
#include <complex>
#include <fstream>
#include <thread>

namespace {

std::atomic<bool> hasOverflowed, wasUnplugged;

long long utcNs() { return std::chrono::duration_cast<std::chrono::nanoseconds>(std::chrono::system_clock::now().time_since_epoch()).count(); }

class Fake : public SoapySDR::Device {
public:
    explicit Fake(const SoapySDR::Kwargs &args) : args(args) {}

    size_t getNumChannels(int direction) const override { return direction == SOAPY_SDR_RX ? 4 : 0; }
    bool hasGainMode(int, size_t) const override { return true; }
    void setGainMode(int, size_t, bool isAutomatic) override { automatic = isAutomatic; }
    void setAntenna(int, size_t, const std::string &name) override { if (name != "RX2") throw std::runtime_error("no antenna " + name); }
    void setSampleRate(int, size_t, double hz) override { rate = 64e6 / std::round(64e6 / hz); }
    double getSampleRate(int, size_t) const override { return rate; }
    void setFrequency(int, size_t, double hz, const SoapySDR::Kwargs &) override { frequency = std::round(hz / 1000) * 1000 + (wasUnplugged ? number("retune", 0) : 0); }
    double getFrequency(int, size_t) const override { return frequency; }
    bool hasHardwareTime(const std::string &) const override { return text("stamps") != "none"; }
    long long getHardwareTime(const std::string &) const override { return utcNs() - zeroNs; }

    void setHardwareTime(long long timeNs, const std::string &what) override {
        if (what == "PPS" && text("pps") != "no") zeroNs = (utcNs() / 1000000000 + 1) * 1000000000 - timeNs;
    }

    SoapySDR::Stream *setupStream(int, const std::string &format, const std::vector<size_t> &wanted, const SoapySDR::Kwargs &) override {
        if (format != "CF32" || automatic) throw std::runtime_error("wrong format, or automatic gain");
        channels = wanted;
        return reinterpret_cast<SoapySDR::Stream *>(this);
    }

    std::string getNativeStreamFormat(int, size_t, double &fullScale) const override { fullScale = 1; return "CF32"; }
    std::vector<std::string> getStreamFormats(int, size_t) const override { return {"CF32"}; }
    void closeStream(SoapySDR::Stream *) override {}
    int deactivateStream(SoapySDR::Stream *, int, long long) override { active = false; return 0; }

    int activateStream(SoapySDR::Stream *, int flags, long long timeNs, size_t) override {
        if (hasHardwareTime("") != bool(flags & SOAPY_SDR_HAS_TIME)) return SOAPY_SDR_STREAM_ERROR;
        startNs = flags & SOAPY_SDR_HAS_TIME ? timeNs : getHardwareTime("");
        index = delivered = 0;
        active = true;
        return 0;
    }

    int readStream(SoapySDR::Stream *, void *const *buffers, size_t most, int &flags, long long &timeNs, long) override {
        flags = 0;
        if (!active || getHardwareTime("") < startNs + SoapySDR::ticksToTimeNs(index, rate)) {
            std::this_thread::sleep_for(std::chrono::milliseconds(2));
            return SOAPY_SDR_TIMEOUT;
        }
        // Short reads and time-outs fall in the middle of snapshots.
        if (++reads % 3 == 0) return SOAPY_SDR_TIMEOUT;
        if (index >= number("unplug_at", 1e18) && !wasUnplugged.exchange(true)) throw std::runtime_error("the cable is out");
        long long gapAt = number("gap_at", 1e18);
        if (index == gapAt && !hasOverflowed.exchange(true)) {
            index += number("gap", 0);
            reportAt = index + number("late", 0);
        }
        if (reportAt >= 0 && index >= reportAt) {
            reportAt = -1;
            return SOAPY_SDR_OVERFLOW;
        }

        long long count = std::min<long long>({(long long)most, 701, index < gapAt ? gapAt - index : 701});
        for (size_t c = 0; c < channels.size(); c++)
            for (long long n = 0; n < count; n++) static_cast<std::complex<float> *>(buffers[c])[n] = {float(index + n), float(channels[c])};
        flags = hasHardwareTime("") ? SOAPY_SDR_HAS_TIME : 0;
        timeNs = startNs + SoapySDR::ticksToTimeNs(text("stamps") == "counted" ? delivered : index, rate);
        // As SoapyBladeRF does with two channels: every read echoes the time that the start asked for.
        if (text("stamps") == "still") timeNs = startNs;
        index += count;
        delivered += count;
        return count;
    }

private:
    std::string text(const char *key) const { return args.count(key) ? args.at(key) : ""; }
    long long number(const char *key, double otherwise) const { return args.count(key) ? std::stoll(args.at(key)) : otherwise; }

    SoapySDR::Kwargs args;
    std::vector<size_t> channels;
    std::atomic<bool> active{false};
    bool automatic = true;
    double rate = 0, frequency = 0;
    long long zeroNs = utcNs(), startNs = 0, index = 0, delivered = 0, reads = 0, reportAt = -1;
};

SoapySDR::KwargsList findAnywhere(const SoapySDR::Kwargs &args) {
    if (const char *path = getenv("FAKE_ASKED")) std::ofstream(path) << "asked";
    return {{{"serial", args.count("serial") ? args.at("serial") : "F1"}, {"label", "Fake radio"}}};
}

SoapySDR::KwargsList findOnUsb(const SoapySDR::Kwargs &) { return {{{"serial", "U1"}, {"label", "Fake USB radio"}}}; }

SoapySDR::Device *make(const SoapySDR::Kwargs &args) { return new Fake(args); }

SoapySDR::Registry unknownDriver("fake", &findAnywhere, &make, SOAPY_SDR_ABI_VERSION);
SoapySDR::Registry usbDriver("sdrplay", &findOnUsb, &make, SOAPY_SDR_ABI_VERSION);

}
