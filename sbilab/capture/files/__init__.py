"""The file formats: pcap, pcapng and HAR."""
