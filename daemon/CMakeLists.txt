find_package(fmt REQUIRED)
foreach(folder service config control system recorder)
  add_subdirectory(${folder})
endforeach()

find_package(OpenSSL 3 REQUIRED)
pkg_check_modules(pcap REQUIRED IMPORTED_TARGET libpcap)

# All but main(), so that tests can run it.
add_library(bloatd_core STATIC
  device/interface.cpp device/route_plan.cpp device/tun_device.cpp
  peers/headers.cpp peers/names.cpp peers/notice.cpp peers/peers.cpp peers/router.cpp
  carrier/capture_ring.cpp carrier/link_carrier.cpp
  carrier/gateway_carrier.cpp carrier/gateway_socket.cpp carrier/message_batch.cpp
  carrier/dtls/channel.cpp carrier/dtls/dtls_carrier.cpp carrier/dtls/handshakes.cpp
  carrier/dtls/session.cpp carrier/open_carrier.cpp
  tunnel/device_writer.cpp tunnel/icmp.cpp tunnel/report.cpp tunnel/send_queue.cpp tunnel/tunnel.cpp
  daemon.cpp)
target_link_libraries(bloatd_core
  PUBLIC bloatd_config bloatd_control bloatd_recorder bloatd_service bloatd_system
  PRIVATE OpenSSL::SSL PkgConfig::pcap)

add_executable(bloatd main.cpp)
target_link_libraries(bloatd PRIVATE bloatd_core)
