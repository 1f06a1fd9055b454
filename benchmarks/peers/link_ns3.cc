// The link of link.c in ns-3: two point-to-point devices, with no protocol stack above them.
//
//     link_ns3 PACKETS
#include <ns3/core-module.h>
#include <ns3/network-module.h>
#include <ns3/point-to-point-module.h>

#include <cstdio>
#include <cstdlib>
#include <queue>

namespace {

constexpr uint32_t kPppHeader = 2;  // which the device adds to every packet
constexpr uint16_t kIpv4 = 0x0800;

class Link {
public:
    explicit Link(long packets) : packets_(packets) {
        ns3::NodeContainer ends(2);
        ns3::PointToPointHelper wire;
        wire.SetDeviceAttribute("DataRate", ns3::StringValue("10Mbps"));
        wire.SetQueue("ns3::DropTailQueue", "MaxSize", ns3::StringValue("10000B"));
        wire.DisableFlowControl();
        devices_ = wire.Install(ends);
        devices_.Get(1)->SetReceiveCallback(ns3::MakeCallback(&Link::Receive, this));
        ScheduleArrival();
    }

    void Print() const {
        std::printf("%.4f %.4f\n", 1e3 * delays_ / static_cast<double>(packets_ - lost_),
                    100.0 * static_cast<double>(lost_) / static_cast<double>(packets_));
    }

private:
    uint32_t Size() {
        const double u = uniform_->GetValue();
        if (u < 0.19) return 64;
        if (u < 0.42) return 110;
        if (u < 0.59) return 1518;
        const uint32_t size = uniform_->GetInteger(65, 1516);
        return size + (size >= 110);
    }

    void ScheduleArrival() {
        ns3::Simulator::Schedule(ns3::Seconds(gaps_->GetValue(1.0 / 1800, 0)), &Link::Arrive, this);
    }

    void Arrive() {
        const auto packet = ns3::Create<ns3::Packet>(Size() - kPppHeader);
        if (devices_.Get(0)->Send(packet, devices_.Get(1)->GetAddress(), kIpv4)) {
            sentAt_.push(ns3::Simulator::Now());
        } else {
            lost_++;
        }
        if (++arrived_ < packets_) ScheduleArrival();
    }

    bool Receive(ns3::Ptr<ns3::NetDevice>, ns3::Ptr<const ns3::Packet>, uint16_t, const ns3::Address&) {
        delays_ += (ns3::Simulator::Now() - sentAt_.front()).GetSeconds();
        sentAt_.pop();
        return true;
    }

    long packets_, arrived_ = 0, lost_ = 0;
    double delays_ = 0;
    std::queue<ns3::Time> sentAt_;
    ns3::NetDeviceContainer devices_;
    ns3::Ptr<ns3::UniformRandomVariable> uniform_ = ns3::CreateObject<ns3::UniformRandomVariable>();
    ns3::Ptr<ns3::ExponentialRandomVariable> gaps_ = ns3::CreateObject<ns3::ExponentialRandomVariable>();
};

}  // namespace

int main(int argc, char** argv) {
    if (argc != 2) {
        std::fputs("usage: link_ns3 PACKETS\n", stderr);
        return 2;
    }
    Link link(std::atol(argv[1]));
    ns3::Simulator::Run();
    link.Print();
    ns3::Simulator::Destroy();
}
